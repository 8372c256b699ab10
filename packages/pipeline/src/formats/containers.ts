/** The MIME type of a zip or an OLE compound file, told by the parts that it holds. */
export async function identifyContainer(bytes: Uint8Array): Promise<string | undefined> {
  const { fileTypeFromBuffer } = await import("file-type");
  return (await fileTypeFromBuffer(bytes))?.mime;
}
