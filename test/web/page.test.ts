import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import JSZip from "jszip";
import { beforeEach, expect, test } from "vitest";
import { clientOf } from "../support/service.mjs";
import { PATIENT, setUpPage } from "./setting.js";

const KEY = "a-key-for-the-page-tests";

const world = setUpPage({
  env: { ISOGLOT_API_KEYS: KEY },
  respond({ task }) {
    const items = task?.items?.map(({ id }) => ({ id, category: "Seafaring", keywords: ["tide"] }));
    return items && { json: { items } };
  },
  flags(home) {
    mkdirSync(join(home, "root"));
    return ["--root", join(home, "root")];
  },
});

const client = () => clientOf(world.api.url, KEY);

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(world.cluster.home, folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  return join(world.cluster.home, folder);
}

async function enterKey(key) {
  await world.page.getByLabel("API key", { exact: true }).fill(key);
  await world.page.keyboard.press("Enter");
}

async function pickLanguage(opener, search) {
  await world.button(opener).press("Enter");
  await world.page.getByRole("combobox", { name: "Search languages" }).fill(search);
  await world.page.keyboard.press("Enter");
}

beforeEach(async () => {
  await world.page.goto("/");
  await enterKey(KEY);
  await world.sees("Translate text");
});

test("a wrong key is refused, and a forgotten one is asked for again", async () => {
  await world.button("Forget the API key").click();
  await enterKey("not-the-key-at-all");
  await world.sees("did not accept that key");
  await enterKey(KEY);
  await world.sees("Translate text");
});

test("text is translated as it is typed, into several languages, and enters the history once for each", async () => {
  const { page, button, sees } = world;
  await pickLanguage("Translate from: Auto-detect", "engl");
  await pickLanguage("Translate into: Spanish", "francais");
  await pickLanguage("Add a target language", "he");
  await page.getByLabel("Style").selectOption("formal");
  await page.getByLabel("Glossary file").setInputFiles({
    name: "terms.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("en,fr\nharbour,PORTUS\n"),
  });
  const input = page.getByLabel("Text to translate");
  const result = (language) => page.getByLabel(`${language} translation`, { exact: true }).locator("output");
  for (const text of ["The harbour", "The harbour is calm"]) {
    await input.fill(text);
    for (const language of ["French", "Hebrew"]) {
      await expect.poll(() => result(language).textContent(), PATIENT).toBe(text.toUpperCase());
    }
  }
  expect(await result("Hebrew").getAttribute("dir")).toBe("rtl");
  expect(world.llm.requests.some(({ raw }) => /PORTUS/.test(raw) && /formal/i.test(raw))).toBe(true);

  const { history } = (await client().get("/v1/history")).body;
  expect(history.map(({ to, source }) => `${to} ${source}`).sort()).toEqual([
    "fr The harbour is calm",
    "he The harbour is calm",
  ]);
  expect(history.find(({ to }) => to === "he").usage.requests).toBeGreaterThanOrEqual(2);

  await button("Swap the languages").click();
  expect(await input.inputValue()).toBe("THE HARBOUR IS CALM");
  await page.reload();
  await button("Translate from: French").waitFor();
  await sees("Hebrew");
});

test("a dropped folder keeps its shape, and downloads as one file or all", async () => {
  const { page, button, link, sees, download } = world;
  const files = { "a.md": "# First\n", "deep/ü b.txt": "Second\n", "tool.exe": "MZ", ".git/x.txt": "Hidden" };
  const data = { items: [], files: [writeFiles("site", files)], dragOperationsMask: 1 };
  const devtools = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await devtools.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
  await sees("1 file left out");
  await button("Translate 2 files").click();

  const zip = await JSZip.loadAsync((await download("Download all")).bytes);
  expect(Object.keys(zip.files)).toEqual(["site/a.md", "site/deep/ü b.txt"]);
  const one = await download("Download site/deep/ü b.txt");
  expect([one.name, `${one.bytes}`]).toEqual(["ü b_translated.txt", "SECOND\n"]);
  await link("site/deep/ü b.txt").click();
  await link("Before and after").click();
  await expect.poll(() => page.locator("pre").allTextContents(), PATIENT).toEqual(["Second\n", "SECOND\n"]);
});

test("jobs are paged, cancelled, retried and deleted", async () => {
  const { page, button, link, sees } = world;
  const release = world.hold("Patience");
  const { id } = (await client().upload({ "slow.txt": "Patience\n" })).body;
  for (let count = 0; count < 25; count++)
    await client().upload({ "quick.txt": "Quick\n" }, { to: "de", model: "pseudo" });
  await link("Jobs").click();
  await button("Show older jobs").click();
  const row = page.getByRole("listitem").filter({ hasText: "slow.txt" });
  await row.getByRole("button", { name: "Cancel" }).click();
  await row.getByText("Cancelled").waitFor();
  release();
  await row.getByRole("button", { name: "Retry" }).click();
  await row.getByText("Done").waitFor();
  await row.getByRole("button", { name: "Delete" }).click();
  await button("Delete the job").click();
  await row.waitFor({ state: "detached" });
  await page.goto(`/#/jobs/${id}`);
  await sees("This job is gone");
});

test("a folder on the server is translated once, then on a schedule", async () => {
  const { page, button, link, sees } = world;
  const root = writeFiles("root", { "docs/a.txt": "Morning\n" });
  const folder = page.getByLabel("Folder on the server");
  await link("Folders").click();
  await folder.fill("nowhere");
  await button("Translate the folder").click();
  await sees("There is no nowhere on the server");
  await folder.fill("docs");
  await button("Translate the folder").click();
  await sees("1 translated");
  expect(readFileSync(join(root, "docs_translated/a.txt"), "utf8")).toBe("MORNING\n");

  writeFiles("root", { "docs/b.txt": "Evening\n" });
  await link("Folders").click();
  await folder.fill("docs");
  await page.getByLabel("When").selectOption("weekly");
  await page.getByLabel("Time", { exact: true }).fill("07:05");
  await button("Create the schedule").click();
  await sees("Every Monday at 07:05");
  await button("Pause").click();
  await button("Resume").waitFor();
  expect((await client().get("/v1/schedules")).body.schedules).toMatchObject([
    { cron: "5 7 * * 1", paused: true },
  ]);
  await button("Run now").click();
  await button("Past runs").click();
  await page.getByRole("list", { name: "Past runs" }).getByText("1 up to date, 1 translated").waitFor();
  await button("Delete").click();
  await button("Delete the schedule").click();
  await sees("No schedules yet");
});

test("trends count the history, and the LLM is asked for topics only on request", async () => {
  const { page, button, link, sees } = world;
  await client().call("DELETE", "/v1/history");
  for (const [text, to] of [
    ["High tide", "de"],
    ["Low tide", "de"],
    ["No tide", "it"],
  ]) {
    await client().post("/v1/translate", { text, to, from: "en" });
  }
  const ranking = (name) => page.getByRole("region", { name }).getByRole("listitem").allTextContents();
  const asked = world.llm.requests.length;
  await link("History").click();
  await sees("LOW TIDE");
  await link("Trends").click();
  await sees("Daily volume");
  expect(await ranking("Language pairs")).toEqual(["English → German2", "English → Italian1"]);
  expect(world.llm.requests.length).toBe(asked);
  await button("Find topics").click();
  await expect.poll(() => ranking("Categories"), PATIENT).toEqual(["Seafaring3"]);
  await button("Clear").click();
  await button("Clear the history").click();
  await sees("Nothing in the history");
});

test("no screen is wider than a phone, and the theme can be chosen", async () => {
  const { page, button } = world;
  const job = await client().translate({ [`${"long".repeat(40)}.txt`]: `${"word".repeat(60)}\n` });
  await page.setViewportSize({ width: 340, height: 700 });
  for (const place of ["text", "files", "jobs", `jobs/${job.id}`, "folders", "history", "history/trends"]) {
    await page.goto(`/#/${place}`);
    await page.locator("main .card:not(:has(.skeleton))").first().waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), place).toBeLessThanOrEqual(340);
  }
  const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const light = await background();
  await button("Use the dark theme").click();
  await page.reload();
  await button("Use the light theme").waitFor();
  expect(await background()).not.toBe(light);
});
