import { createStore } from "../store";

export interface PickedFile {
  /** With the folders above it, from the one that was picked. */
  path: string;
  file: File;
  /** It has changed on disk since it was picked, and the browser will no longer read it. */
  isStale?: boolean;
}

export const pickedFiles = createStore<readonly PickedFile[]>([]);

/** Within a folder, these are nobody's documents: .git, .DS_Store, Office's lock files, packages. */
const CLUTTER = /^(\.|~\$|node_modules$|Thumbs\.db$)/;

const isClutter = (path: string) =>
  path
    .split("/")
    .slice(1)
    .some((name) => CLUTTER.test(name));

/** Larger files are told apart by their size and time alone. */
const MOST_COMPARED_BYTES = 32 * 2 ** 20;

const isReadable = ({ file }: PickedFile) =>
  (file.size > 0 ? file.slice(0, 1) : file).arrayBuffer().then(
    () => true,
    () => false,
  );

/** Whether a file is one that is listed already, as it was or as it has since been saved. */
async function isPickedAgain(earlier: PickedFile, { file }: PickedFile): Promise<boolean> {
  if (earlier.file.name !== file.name) return false;
  if (!(await isReadable(earlier))) return true;
  if (earlier.file.size !== file.size) return false;
  if (file.size > MOST_COMPARED_BYTES) return earlier.file.lastModified === file.lastModified;
  const [a, b] = [new Uint8Array(await earlier.file.arrayBuffer()), new Uint8Array(await file.arrayBuffer())];
  return a.every((byte, index) => byte === b[index]);
}

/** A file that is picked again replaces its earlier self. Another of the same name becomes "name (2)". */
export async function addFiles(files: readonly PickedFile[]): Promise<void> {
  const wanted = files
    .filter(({ path }) => !isClutter(path))
    .sort((a, b) => a.path.localeCompare(b.path, undefined, { numeric: true }));
  const byPath = (list: readonly PickedFile[]) => list.map((picked) => [picked.path, picked] as const);
  const taken = new Map(byPath(pickedFiles.get()));
  const added: PickedFile[] = [];
  for (const picked of wanted) {
    let { path } = picked;
    for (let copy = 2, earlier = taken.get(path); earlier; copy++, earlier = taken.get(path)) {
      if (await isPickedAgain(earlier, picked)) break;
      path = picked.path.replace(/(\.[^./]*)?$/, ` (${copy})$1`);
    }
    const named = { path, file: picked.file };
    taken.set(path, named);
    added.push(named);
  }
  pickedFiles.set([...new Map(byPath([...pickedFiles.get(), ...added])).values()]);
}

/** A browser reports an upload of a file that has changed as a failure of the network, so the files are asked. */
export async function requireReadable(files: readonly PickedFile[]): Promise<void> {
  const stale: PickedFile[] = [];
  for (const picked of files) if (!(await isReadable(picked))) stale.push(picked);
  if (!stale[0]) return;
  const isStale = ({ file }: PickedFile) => stale.some((other) => other.file === file);
  pickedFiles.set(
    pickedFiles.get().map((picked) => (isStale(picked) ? { ...picked, isStale: true } : picked)),
  );
  const others = stale.length > 1 ? ` So have ${stale.length - 1} more.` : "";
  throw new Error(`${stale[0].path} has changed or moved since you picked it. Add it again.${others}`);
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
