/** Each name with how often it is given, commonest first. Names that differ in case alone are one. */
export function tally(names: readonly string[]): [name: string, count: number][] {
  const groups = [...Map.groupBy(names, (name) => name.toLowerCase())];
  return groups
    .map(([name, all]): [string, number] => [all[0] ?? name, all.length])
    .sort((a, b) => b[1] - a[1]);
}
