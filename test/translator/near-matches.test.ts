import { join } from "node:path";
import { openDatabase } from "@isoglot/platform/database";
import { dataFolder } from "@isoglot/platform/folders";
import { approveTranslations, importMemory } from "@isoglot/translator/memory";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { pretendTranslation } from "../support/llm-server.mjs";
import { serve, translateWith } from "./setup.js";

beforeEach(() => vi.stubEnv("XDG_DATA_HOME", scratchFolder()));
afterEach(() => vi.unstubAllEnvs());

const OLD = "Guests may use the sauna on the top floor until ten in the evening, if they bring a towel.";
const NEW = OLD.replace("ten", "eleven");
const BY_HAND = "Bis zehn Uhr abends steht Ihnen die Dachsauna offen; bitte bringen Sie ein Handtuch mit.";

async function open() {
  const server = await serve();
  const earlierFor = async (text, settings, options) => {
    await translateWith({ ...server.settings, memory: true, ...settings }, [text], {}, options);
    return server.requests.at(-1).task.earlier?.[1];
  };
  return { server, earlierFor };
}

const approve = (text, translation, options) =>
  approveTranslations([{ segment: { text }, text: translation }], { from: "en", to: "de", ...options });

test("a changed paragraph goes with its earlier translation, and with a person's before a model's", async () => {
  const { earlierFor } = await open();
  expect(await earlierFor(OLD)).toBeUndefined();
  expect(await earlierFor(NEW)).toEqual([{ source: OLD, translation: pretendTranslation(OLD, "de") }]);
  await approve(OLD, BY_HAND);
  expect(await earlierFor(`${NEW} Really.`)).toEqual([{ source: OLD, translation: BY_HAND }]);
  expect(await earlierFor("Guests may park in the yard behind the house for a small fee.")).toBeUndefined();
});

test("nothing of another owner, and nothing that a model wrote in another style, is shown", async () => {
  const { earlierFor } = await open();
  await earlierFor(OLD, {}, { owner: "ann" });
  await approve(OLD, BY_HAND, { owner: "ann" });
  await earlierFor(OLD, { style: "samurai" });
  expect(await earlierFor(NEW)).toBeUndefined();
});

test("a memory from before the index is indexed by the runs that use it, and keeps its owners apart", async () => {
  const { earlierFor } = await open();
  const other = "Breakfast is served in the garden room from seven until half past nine on weekdays.";
  await earlierFor(OLD);
  await approve(other, "Frühstück gibt es werktags im Gartenzimmer.");
  const database = openDatabase(join(dataFolder(), "memory.sqlite"), ["", ""]);
  database.exec("DROP TABLE near; DROP TABLE near_backlog; PRAGMA user_version = 1");
  database.close();
  expect(await earlierFor(NEW, {}, { owner: "ann" })).toBeUndefined();
  expect(await earlierFor(NEW)).toMatchObject([{ source: OLD }]);
  expect(await earlierFor(other.replace("seven", "six"))).toMatchObject([{ source: other }]);
});

test("a TMX of sentences serves a paragraph that it covers, and guides one that it covers in part", async () => {
  const unit = (en, de) =>
    `<tu><tuv xml:lang="en"><seg>${en}</seg></tuv><tuv xml:lang="de"><seg>${de}</seg></tuv></tu>`;
  const units = [
    unit("Close the lid.", "Deckel schließen."),
    unit("Press <hi>Start</hi> now.", "Jetzt <hi>Start</hi> drücken."),
    unit(OLD, BY_HAND),
  ];
  await importMemory(
    join(
      scratchFolder({
        "m.tmx": `<tmx version="1.4"><header srclang="en"/><body>${units.join("")}</body></tmx>`,
      }),
      "m.tmx",
    ),
  );
  const { server, earlierFor } = await open();
  const { translations } = await translateWith({ ...server.settings, memory: true }, [
    "Close the lid. Press <g4>Start</g4> now.",
  ]);
  expect([translations.s0, server.requests]).toEqual([
    { text: "Deckel schließen. Jetzt <g4>Start</g4> drücken.", origin: "approved" },
    [],
  ]);
  const filler =
    "Nobody has ever translated this rather long remark about weather, trains, lost luggage or late dinners. ";
  expect(await earlierFor(`Close the lid. ${filler.repeat(2)}${NEW}`)).toEqual([
    { source: "Close the lid.", translation: "Deckel schließen." },
    { source: OLD, translation: BY_HAND },
  ]);
});
