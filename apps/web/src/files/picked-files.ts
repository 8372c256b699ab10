import { createStore } from "../store";

export interface PickedFile {
  /** With the folders above it, from the one that was picked. */
  path: string;
  file: File;
}

export const pickedFiles = createStore<readonly PickedFile[]>([]);

/** Within a folder, these are nobody's documents: .git, .DS_Store, Office's lock files, packages. */
const CLUTTER = /^(\.|~\$|node_modules$|Thumbs\.db$)/;

const isClutter = (path: string) =>
  path
    .split("/")
    .slice(1)
    .some((name) => CLUTTER.test(name));

/** A file that is picked again replaces its earlier self. */
export function addFiles(files: readonly PickedFile[]): void {
  const added = files
    .filter(({ path }) => !isClutter(path))
    .sort((a, b) => a.path.localeCompare(b.path, undefined, { numeric: true }));
  pickedFiles.set([
    ...new Map([...pickedFiles.get(), ...added].map((picked) => [picked.path, picked])).values(),
  ]);
}

export function filesOfList(list: FileList | null): PickedFile[] {
  return [...(list ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
}

async function readEntry(entry: FileSystemEntry): Promise<PickedFile[]> {
  const path = entry.fullPath.slice(1);
  if (isClutter(path)) return [];
  if (entry.isFile) {
    return [
      { path, file: await new Promise((give, fail) => (entry as FileSystemFileEntry).file(give, fail)) },
    ];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: PickedFile[] = [];
  // A folder gives its entries a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((give, fail) => reader.readEntries(give, fail));
    if (entries.length === 0) return files;
    for (const found of await Promise.all(entries.map(readEntry))) files.push(...found);
  }
}

/** To be called during the drop event, after which the browser empties the transfer. */
export async function filesOfDrop({ items, files }: DataTransfer): Promise<PickedFile[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.length > 0 ? (await Promise.all(entries.map(readEntry))).flat() : filesOfList(files);
}
