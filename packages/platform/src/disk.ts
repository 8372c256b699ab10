// Node's file functions, for paths that may not be UTF-8. On Linux a name is any bytes, and old archives and
// shares hold names in Latin-1 or Shift JIS. A path string has a character of its own for each such byte.
import { isUtf8 } from "node:buffer";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** Added to a byte from 0x80 up, it gives a character for private use. */
const ESCAPE_BASE = 0xef00;
const ESCAPED = /([\uef80-\uefff])/;
/** As many as Linux follows. */
const MOST_LINKS = 40;

function nativePath(path: unknown): unknown {
  if (typeof path !== "string" || !ESCAPED.test(path)) return path;
  const bytesOf = (piece: string, index: number) =>
    index % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(piece);
  return Buffer.concat(path.split(ESCAPED).map(bytesOf));
}

function pathOfBytes(bytes: Buffer): string {
  const text = bytes.toString();
  if (isUtf8(bytes) && !ESCAPED.test(text)) return text;
  const names = bytes.toString("latin1").split("/");
  if (names.length > 1) return names.map((name) => pathOfBytes(Buffer.from(name, "latin1"))).join("/");
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE_BASE + byte)));
}

/** A path for people, with its odd bytes read as Latin-1. */
export const shownPath = (path: string): string =>
  path.replace(new RegExp(ESCAPED, "g"), (character) =>
    String.fromCharCode(character.charCodeAt(0) - ESCAPE_BASE),
  );

function takingPaths<Use extends (...args: never[]) => unknown>(use: Use, count = 1): Use {
  const wrapped = (...args: unknown[]) =>
    Reflect.apply(
      use,
      undefined,
      args.map((arg, index) => (index < count ? nativePath(arg) : arg)),
    );
  return wrapped as unknown as Use;
}

export const existsSync = takingPaths(fs.existsSync);
export const statSync = takingPaths(fs.statSync);
export const lstatSync = takingPaths(fs.lstatSync);
export const openSync = takingPaths(fs.openSync);
export const readFileSync = takingPaths(fs.readFileSync);
export const rmSync = takingPaths(fs.rmSync);
export const createReadStream = takingPaths(fs.createReadStream);
export const access = takingPaths(fs.promises.access);
export const copyFile = takingPaths(fs.promises.copyFile, 2);
export const lstat = takingPaths(fs.promises.lstat);
export const mkdir = takingPaths(fs.promises.mkdir);
export const open = takingPaths(fs.promises.open);
export const readFile = takingPaths(fs.promises.readFile);
export const rename = takingPaths(fs.promises.rename, 2);
export const rm = takingPaths(fs.promises.rm);
export const stat = takingPaths(fs.promises.stat);

export const realpathSync = (path: string): string =>
  pathOfBytes(takingPaths(fs.realpathSync.native)(path, "buffer"));

export const readlinkSync = (path: string): string =>
  pathOfBytes(takingPaths(fs.readlinkSync)(path, "buffer"));

export type FolderEntry = Pick<fs.Dirent, "name" | "isFile" | "isDirectory" | "isSymbolicLink">;

export function listFolder(folder: string): FolderEntry[] {
  const read = takingPaths(fs.readdirSync);
  const entries = read(folder, { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes("\ufffd") || ESCAPED.test(name))) return entries;
  return read(folder, "buffer").map((bytes) => {
    const name = pathOfBytes(bytes);
    return Object.assign(lstatSync(join(folder, name)), { name });
  });
}

/** A path as a program is given it has lost its odd bytes. This finds the one file that it can mean. */
export function recoverPath(given: string): string {
  if (!given.includes("\ufffd") || existsSync(given)) return given;
  const folder = recoverPath(dirname(given));
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return given;
  const [only, ...more] = listFolder(folder).filter(
    ({ name }) => String(nativePath(name)) === basename(given),
  );
  return only && more.length === 0 ? join(folder, only.name) : given;
}

/** Where writing to a path would put the bytes: through every link, whether or not anything is there yet. */
export function destinationOf(path: string, links = 0): string {
  const absolute = resolve(path);
  if (existsSync(absolute)) return realpathSync(absolute);
  const folder = destinationOf(dirname(absolute), links);
  const own = join(folder, basename(absolute));
  return links < MOST_LINKS && isLink(own)
    ? destinationOf(resolve(folder, readlinkSync(own)), links + 1)
    : own;
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    // A file stands where a folder should, or the folder is closed. Writing will say so.
    return false;
  }
}
