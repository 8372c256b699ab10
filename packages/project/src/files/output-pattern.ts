import { dirname, extname, resolve, sep } from "node:path";
import { didYouMean, IsoglotError, parseLanguageCode } from "@isoglot/model";

const FIELDS = ["locale", "dir", "name", "ext"];
const WHOLE_PATH = "{dir}/{name}.{ext}";

/** An absolute folder, and the rest of the path with its fields. Braces in `base` are only characters. */
export interface OutputPattern {
  base: string;
  rest: string;
}

export interface PatternRequest {
  out?: string;
  /** The folder that `{dir}` is relative to. */
  root: string;
  /** Whether the input is a folder or a glob, rather than one file. */
  tree: boolean;
  outIsFolder: boolean;
  severalTargets: boolean;
  suffix: string;
}

export function hasFields(out: string): boolean {
  return /\{\w+\}/.test(out);
}

function parsePattern(out: string, root: string): OutputPattern {
  for (const [, field = ""] of out.matchAll(/\{(\w+)\}/g)) {
    if (FIELDS.includes(field)) continue;
    const known = FIELDS.map((name) => `{${name}}`).join(", ");
    throw new IsoglotError(
      "usage",
      `The output pattern has {${field}}, but knows only ${known}.${didYouMean(field, FIELDS)}`,
    );
  }
  const pattern = out.replaceAll(sep, "/").replace(/(?<![./])\{ext\}/, ".{ext}");
  // `{dir}/{name}.{locale}.{ext}` means beside the source.
  if (/^\{(dir|name)\}/.test(pattern))
    return { base: root, rest: pattern.replace(/^\{name\}/, "{dir}/{name}") };
  const cut = pattern.lastIndexOf("/", pattern.search(/\{\w+\}/)) + 1;
  return { base: resolve(pattern.slice(0, cut)), rest: pattern.slice(cut) };
}

function withLocale(rest: string): string {
  if (rest.includes("{locale}")) return rest;
  if (rest === WHOLE_PATH) return `{locale}/${rest}`;
  const ending = extname(rest);
  return `${rest.slice(0, rest.length - ending.length)}.{locale}${ending}`;
}

function patternForOne({ out, root, tree, outIsFolder, suffix }: PatternRequest): OutputPattern {
  if (out === undefined) {
    return tree ? { base: root + suffix, rest: WHOLE_PATH } : { base: root, rest: `{name}${suffix}.{ext}` };
  }
  if (!hasFields(out)) {
    const path = resolve(out);
    if (tree || outIsFolder) return { base: path, rest: WHOLE_PATH };
    return { base: dirname(path), rest: path.slice(dirname(path).length).replace(/^[\\/]/, "") };
  }
  const { base, rest } = parsePattern(out, root);
  const namesFile = rest.includes("{name}") || (!rest.endsWith("/") && extname(rest) !== "");
  return { base, rest: namesFile ? rest : `${rest.replace(/(\/\{dir\})?\/?$/, "")}/${WHOLE_PATH}` };
}

/** Where outputs go. With several targets the pattern always holds `{locale}`, so that they cannot collide. */
export function choosePattern(request: PatternRequest): OutputPattern {
  const { base, rest } = patternForOne(request);
  return { base, rest: request.severalTargets ? withLocale(rest) : rest };
}

/** `path` is the input's, relative to the root and with `/`. */
export function fillPattern({ base, rest }: OutputPattern, path: string, locale: string): string {
  // The usual case, spared the general one's cost: it runs for every file of a large tree.
  if (rest === WHOLE_PATH && sep === "/" && base !== sep) return `${base}/${path}`;
  const slash = path.lastIndexOf("/");
  const ending = extname(path);
  const values: Record<string, string> = {
    "{locale}": locale,
    "{dir}": slash < 0 ? "." : path.slice(0, slash),
    "{name}": path.slice(slash + 1, path.length - ending.length),
    "{ext}": ending.slice(1),
    ".{ext}": ending,
  };
  return resolve(
    base,
    rest.replace(/\.\{ext\}|\{\w+\}/g, (field) => values[field] ?? field),
  );
}

/** Which input, relative to the root, a path would be the output of, and in which language. */
export function patternReader({
  base,
  rest,
}: OutputPattern): (path: string) => { input: string; locale: string } | undefined {
  if (!rest.includes("{locale}") || !rest.includes("{name}")) return () => undefined;
  const groups: Record<string, string> = {
    "{locale}": "(?<locale>[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]+)*)",
    "{dir}/": "(?<dir>(?:[^/]+/)*)",
    "{name}": "(?<name>[^/]+)",
    "{ext}": "(?<ext>[^/.]+)",
  };
  const source = rest.replace(/\{dir\}\/|\{\w+\}|[^\w/]/g, (piece) => {
    const group = groups[piece];
    if (!group) return piece.length === 1 ? `\\${piece}` : piece.replace(/[{}]/g, "\\$&");
    groups[piece] = `\\k<${piece.replace(/\W/g, "")}>`;
    return group;
  });
  const matcher = new RegExp(`^${source}$`);
  return (path) => {
    if (!path.startsWith(base + sep)) return undefined;
    const found = matcher.exec(path.slice(base.length + 1).replaceAll(sep, "/"))?.groups;
    const locale = found?.locale && parseLanguageCode(found.locale);
    return locale ? { input: `${found.dir ?? ""}${found.name}${extname(path)}`, locale } : undefined;
  };
}

/** `talk.mp3` with `.srt` is `talk.srt`. */
export function sidecarPath(output: string, suffix: string): string {
  return output.slice(0, output.length - extname(output).length) + suffix;
}
