import { randomBytes } from "node:crypto";
import { idOfKey, readKeys } from "@isoglot/api/access";
import { IsoglotError } from "@isoglot/model";
import type { Command } from "commander";
import type { JsonFlag } from "../remote/commands.js";
import { configOf } from "../setting-flags.js";
import { print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

const KEY_BYTES = 24;
/** Enough of a key to tell it from the others. */
const SHOWN_CHARACTERS = 4;

async function list({ json }: JsonFlag, command: Command): Promise<void> {
  const keys = readKeys((await configOf(command)).settings.service).map(({ secret, owner, isAdmin }) => ({
    id: owner ?? "local",
    ending: secret.slice(-SHOWN_CHARACTERS),
    admin: isAdmin,
  }));
  if (json) return printJson({ keys });
  if (keys.length === 0) return tell("ISOGLOT_API_KEYS holds no keys. `isoglot keys new` makes one.");
  const rows = keys.map(({ id, ending, admin }) => [id, `…${ending}`, admin ? "administrator" : ""]);
  print(formatTable([["id", "key", "role"], ...rows]));
}

function create({ json, replaces }: JsonFlag & { replaces?: string }) {
  if (replaces !== undefined && !/^([0-9a-f]{16}|local)$/.test(replaces))
    throw new IsoglotError("usage", "--replaces takes an id that `isoglot keys list` shows, or local.");
  const key = randomBytes(KEY_BYTES).toString("hex");
  const entry = replaces ? `${key}@${replaces}` : key;
  if (json) return printJson({ id: replaces ?? idOfKey(key), key, entry });
  print(entry);
  const sent = replaces ? " Clients send the part before the @. Remove the old key once they do." : "";
  tell(`Add this to ISOGLOT_API_KEYS or ISOGLOT_ADMIN_KEYS, and start the API again.${sent}`);
}

export function define(command: Command): void {
  command
    .command("list", { isDefault: true })
    .description("List the ids of the keys in the settings")
    .option("--json", "Print JSON")
    .action(list);
  command
    .command("new")
    .description("Make a key")
    .option("--replaces <id>", "It takes over this key's jobs, schedules, glossaries, memory and usage")
    .option("--json", "Print JSON")
    .action(create);
}
