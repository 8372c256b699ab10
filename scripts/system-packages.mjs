// Installs the programs that a command needs, through apt or Homebrew, saying so first.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = (name) =>
  (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, name)));

/** `found` lists programs on the PATH and absolute paths; any one of them shows that the need is met. */
const NEEDS = {
  apertium: {
    found: ["/usr/share/apertium/modes/eng-spa.mode", "/usr/local/share/apertium/modes/eng-spa.mode"],
    apt: ["apertium", "apertium-eng-spa"],
  },
  redis: { found: ["redis-server", "valkey-server"], apt: ["redis-server"], brew: ["redis"] },
  ffmpeg: { found: ["ffmpeg"], apt: ["ffmpeg"], brew: ["ffmpeg"] },
  espeak: { found: ["espeak-ng"], apt: ["espeak-ng"], brew: ["espeak-ng"] },
  cmake: { found: ["cmake"], apt: ["cmake"], brew: ["cmake"] },
  compiler: { found: ["c++"], apt: ["build-essential"] },
  ...Object.fromEntries(
    ["writer", "calc", "impress"].map((part) => [
      part,
      {
        found: [`/usr/lib/libreoffice/program/s${part}`, "/Applications/LibreOffice.app"],
        apt: [`libreoffice-${part}`],
        brew: ["homebrew/cask/libreoffice"],
      },
    ]),
  ),
  pip: { found: ["pip3"], apt: ["python3-pip", "python3-venv"], brew: ["python"] },
  curl: { found: ["curl"], apt: ["curl"] },
  time: { found: ["/usr/bin/time"], apt: ["time"] },
  ps: { found: ["ps"], apt: ["procps"] },
  poppler: { found: ["pdftotext"], apt: ["poppler-utils"], brew: ["poppler"] },
  qpdf: { found: ["qpdf"], apt: ["qpdf"], brew: ["qpdf"] },
  gettext: { found: ["msgfmt"], apt: ["gettext"], brew: ["gettext"] },
  lrelease: { found: ["lrelease", "/usr/lib/qt6/bin/lrelease"], apt: ["qt6-l10n-tools"], brew: ["qt"] },
  hugo: { found: ["hugo"], apt: ["hugo"], brew: ["hugo"] },
  mkdocs: { found: ["mkdocs"], apt: ["mkdocs"], brew: ["mkdocs"] },
  tesseract: { found: ["tesseract"], apt: ["tesseract-ocr"], brew: ["tesseract"] },
  chromium: {
    found: ["chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app"],
    apt: ["chromium"],
    brew: ["homebrew/cask/google-chrome"],
  },
};

export const ALL_NEEDS = Object.keys(NEEDS);

const isMet = (need) =>
  NEEDS[need].found.some((name) => (name.startsWith("/") ? existsSync(name) : onPath(name)));

/** Shows the command, and its output only if it fails. */
function run(command) {
  console.error(`  ${command.join(" ")}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  // sudo asks for its password on the terminal itself, so the prompt is still seen.
  const options = { stdio: ["inherit", "pipe", "pipe"], env, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, error, stdout, stderr } = spawnSync(command[0], command.slice(1), options);
  if (status !== 0) console.error(error?.message ?? stdout + stderr);
}

/** Returns the needs that are still unmet. */
export function ensureSystemPackages(needs) {
  const missing = needs.filter((need) => !isMet(need));
  const installer = onPath("apt-get") ? "apt" : onPath("brew") ? "brew" : undefined;
  const packages = [...new Set(missing.flatMap((need) => NEEDS[need][installer] ?? []))];
  if (packages.length === 0) return missing;

  console.error(`Installing system packages with ${installer}: ${packages.join(", ")}`);
  if (installer === "brew") run(["brew", "install", ...packages]);
  else {
    const apt = [...(process.getuid() === 0 ? [] : ["sudo"]), "apt-get", "-qq"];
    run([...apt, "update"]);
    run([...apt, "install", "-y", "--no-install-recommends", ...packages]);
  }
  return missing.filter((need) => !isMet(need));
}
