/** Where the `@expo-google-fonts` packages keep a style. */
export function fontFileOf(family: string, { bold, italic }: { bold?: boolean; italic?: boolean }): string {
  const style = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
  return `${style}/${family}_${style}.ttf`;
}
