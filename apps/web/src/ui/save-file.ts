export function saveFile(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  // Without its type, a translated web page cannot be opened as a page of this site.
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
