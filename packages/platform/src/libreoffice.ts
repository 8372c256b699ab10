import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { IsoglotError } from "@isoglot/model";
import { readIfExists, withScratchFolder } from "./files.js";
import { findProgram, runProgram } from "./programs.js";

const DEFAULT_TIMEOUT_MS = 300_000;

/** On macOS and Windows the installer leaves the PATH alone. */
const PROGRAMS = [
  "soffice",
  "libreoffice",
  "/Applications/LibreOffice.app/Contents/MacOS/soffice",
  "C:/Program Files/LibreOffice/program/soffice.exe",
];

/** A document is data: nothing in it may run, and nothing that it points at is fetched. */
const PROFILE: [path: string, name: string, value: string | number | boolean][] = [
  ["Office.Common/Security/Scripting", "DisableMacrosExecution", true],
  ["Office.Common/Security/Scripting", "MacroSecurityLevel", 3],
  ["Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", true],
  ["Office.Common/Security/Scripting", "DisableActiveContent", true],
  // "Never" is 1 in Calc and 2 in Writer.
  ["Office.Calc/Content/Update", "Link", 1],
  ["Office.Writer/Content/Update", "Link", 2],
  // Some import filters fetch linked pictures whatever the settings say, so they get a proxy that cannot exist.
  ["Inet/Settings", "ooInetProxyType", 2],
  ...["HTTP", "HTTPS", "FTP"].flatMap((scheme): [string, string, string | number][] => [
    ["Inet/Settings", `ooInet${scheme}ProxyName`, "[no proxy]"],
    ["Inet/Settings", `ooInet${scheme}ProxyPort`, 1],
  ]),
];

export function findLibreOffice(): string | undefined {
  return findProgram(...PROGRAMS);
}

/** `purpose` begins the message: "Translating .doc files". */
export function requireLibreOffice(purpose: string, alternative = ""): string {
  const program = findLibreOffice();
  if (program) return program;
  const cure = "Install it from libreoffice.org or your package manager, and put soffice on the PATH.";
  throw new IsoglotError(
    "tool-missing",
    `${purpose} needs LibreOffice, which is not installed. ${cure} ${alternative}`.trim(),
  );
}

async function writeProfile(folder: string): Promise<void> {
  const items = PROFILE.map(
    ([path, name, value]) =>
      `<item oor:path="/org.openoffice.${path}"><prop oor:name="${name}" oor:op="fuse"><value>${value}</value></prop></item>`,
  );
  const settings = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join("")}</oor:items>`;
  await mkdir(join(folder, "user"), { recursive: true });
  await writeFile(
    join(folder, "user", "registrymodifications.xcu"),
    `<?xml version="1.0" encoding="UTF-8"?>\n${settings}`,
  );
}

export interface Conversion {
  /** Extensions without the dot: "doc", "pdf". */
  from: string;
  to: string;
  /** LibreOffice's name for the input's filter. Without one it guesses, and reads a damaged file as plain text. */
  inputFilter?: string;
  signal?: AbortSignal;
  timeoutMs?: number;
}

/** Converts with a profile of its own, so it never meets another conversion or the user's open windows. */
export async function convertWithLibreOffice(bytes: Uint8Array, conversion: Conversion): Promise<Buffer> {
  const { from, to, inputFilter, signal, timeoutMs = DEFAULT_TIMEOUT_MS } = conversion;
  const program = requireLibreOffice(`Converting .${from} files`);
  if (!/^\w+$/.test(from + to)) throw new IsoglotError("usage", `Cannot convert from "${from}" to "${to}".`);
  return withScratchFolder(async (folder) => {
    const [profile, input, output] = [
      join(folder, "profile"),
      join(folder, `document.${from}`),
      join(folder, "out"),
    ];
    await Promise.all([writeProfile(profile), writeFile(input, bytes)]);
    const args = [
      `-env:UserInstallation=${pathToFileURL(profile).href}`,
      ...["--headless", "--norestore", "--nolockcheck"],
      ...(inputFilter ? [`--infilter=${inputFilter}`] : []),
      ...["--convert-to", to, "--outdir", output, input],
    ];
    // Its temporary files go with the folder, even when it is killed.
    await runProgram(program, args, { signal, timeoutMs, cwd: folder, env: { TMPDIR: folder } });
    const converted = await readIfExists(join(output, `document.${to}`));
    if (converted) return converted;
    throw new IsoglotError(
      "corrupt-file",
      "LibreOffice cannot open it: it is damaged or password-protected.",
    );
  });
}

/** The older Office formats, by MIME type. */
const LEGACY_KINDS: Record<string, Conversion> = {
  "application/msword": { from: "doc", to: "docx", inputFilter: "MS Word 97" },
  "application/vnd.ms-powerpoint": { from: "ppt", to: "pptx", inputFilter: "MS PowerPoint 97" },
  "application/vnd.ms-excel": { from: "xls", to: "xlsx", inputFilter: "MS Excel 97" },
  "application/rtf": { from: "rtf", to: "docx", inputFilter: "Rich Text Format" },
};

/** The conversion of a binary Office file to its modern kind. */
export function modernising(mime: string): Conversion {
  const kind = LEGACY_KINDS[mime];
  if (!kind) throw new IsoglotError("unsupported-format", `${mime} is not a binary Office format.`);
  return kind;
}
