import { listPacks, PACK_GROUPS, resolvePacks } from "@isoglot/pipeline/packs";
import { ensurePack, isPackInstalled } from "@isoglot/platform/packs";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { print, printJson, tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import { formatTable } from "../terminal/table.js";

function list(json: boolean | undefined) {
  const packs = listPacks().map((pack) => ({
    name: pack.name,
    installed: isPackInstalled(pack),
    description: pack.description,
  }));
  if (json) return printJson(packs);
  const rows = packs.map(({ name, installed, description }) => [name, installed ? "yes" : "", description]);
  print(formatTable([["pack", "fetched", "what it is"], ...rows]));
  tell(
    `\nA pack is fetched when it is first needed. \`isoglot setup PACK\` fetches it now, or a group: ${PACK_GROUPS.join(", ")}.`,
  );
}

async function setUp(names: string[], { json }: { json?: boolean }): Promise<void> {
  if (names.length === 0) return list(json);
  const packs = names.flatMap(resolvePacks);
  const [display, signal] = [new ProgressDisplay(), interruptSignal()];
  const fetched: { name: string; folder: string }[] = [];
  try {
    for (const pack of packs) {
      fetched.push({
        name: pack.name,
        folder: await ensurePack(pack, { signal, onProgress: display.update }),
      });
      display.tell(`Ready: ${pack.name}, ${pack.description}.`);
    }
  } finally {
    display.stop();
  }
  if (json) printJson(fetched);
}

export function define(command: Command): void {
  command
    .argument("[pack...]", "Packs to fetch; with none, they are listed")
    .option("--json", "Print JSON")
    .action(setUp);
}
