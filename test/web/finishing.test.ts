// What a person needs to finish a job, undo a slip and trust the figures, with no terminal.
import { mkdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import JSZip from "jszip";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { buildPdf, text } from "../pdf/build.js";
import { popplerText, qpdf } from "../pdf/readers.js";
import { ROOT } from "../support/cli.js";
import { studyLines } from "../support/llm-server.mjs";
import { clientOf } from "../support/service.mjs";
import { PATIENT, setUpPage } from "./setting.js";

const KEY = "a-key-that-ends-in-7q4z";
const FOR_A_TERMINAL = /(^|\s)--[a-z]|\bisoglot [a-z]|\/v1\/|_API_KEY|<\/?[gx]\d/;

const world = setUpPage({
  env: { ISOGLOT_API_KEYS: KEY },
  study: (request) => ({ lines: studyLines(request, (term) => (term === "crew" ? "CREW" : undefined)) }),
  respond({ raw, segments }, lines) {
    if (world.isOutOfCredit)
      return { status: 429, body: { error: { code: "insufficient_quota", message: "No quota." } } };
    return `${raw}`.includes("MANNSCHAFT") && segments
      ? { lines: lines.map((line) => line.replace("CREW", "MANNSCHAFT")) }
      : undefined;
  },
  flags(home) {
    mkdirSync(join(home, "root"));
    return ["--root", join(home, "root"), "--model", "gpt-4o-mini", "--offer-model", "apertium"];
  },
});

const client = () => clientOf(world.api.url, KEY);
const rows = () => world.page.getByRole("list", { name: "Segments" }).getByRole("listitem");
const rowOf = (words) => rows().filter({ has: world.page.locator(".original", { hasText: words }) });
const field = () => world.page.getByRole("textbox", { name: /^Translation of segment/ });
const badge = () => world.page.locator(".title .badge").textContent();
const segmentsOf = async ({ id }) => (await client().get(`/v1/jobs/${id}/segments`)).body.segments;
const fileOf = (name, content) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});
const pick = (files) => world.page.locator("input[type=file][multiple]").first().setInputFiles(files);
const run = (files, fields) => client().translate(files, { from: "en", to: "de", ...fields });
const resultOf = async (files) => (await client().get(`/v1/jobs/${(await run(files)).id}/result`)).body;

function writeFile(name, content) {
  const path = join(world.cluster.home, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

async function openJob(files, fields) {
  const job = await run(files, fields);
  await world.page.goto(`/#/jobs/${job.id}`);
  return job;
}

async function retype(row, words) {
  await row.locator("button.text").click();
  await field().press("ControlOrMeta+a");
  await world.page.keyboard.insertText(words);
}

/** Reaches a control with the Tab key alone, and presses it. */
async function tabTo(control, key = "Enter") {
  await control.waitFor();
  for (let step = 0; step < 60; step++) {
    if (await control.evaluate((element) => element === document.activeElement))
      return world.page.keyboard.press(key);
    await world.page.keyboard.press("Tab");
  }
  throw new Error("The keyboard does not reach it.");
}

async function signIn(page) {
  await page.getByLabel("API key", { exact: true }).fill(KEY);
  await page.keyboard.press("Enter");
  await page.getByText("Key …7q4z").waitFor();
}

beforeEach(async () => {
  await world.page.goto("/#/files");
  await signIn(world.page);
});
afterEach(async () => expect(await world.page.locator("body").innerText()).not.toMatch(FOR_A_TERMINAL));

describe("a failure", () => {
  test("is mended by keyboard with a password or another file, into the same zip", async () => {
    const { page, button, sees, download } = world;
    const locked = qpdf(
      await buildPdf([text(40, 60, "Hello there")]),
      "--encrypt",
      "sesame",
      "owner",
      "256",
      "--",
    );
    await openJob({ "locked.pdf": await locked, "broken.docx": "no document", "fine.txt": "All is well.\n" });
    await sees("The PDF needs a password. You can give its password.");
    expect(await button("Retry").count()).toBe(0);
    const asked = world.llm.sent().length;
    for (const password of ["guess", "sesame"]) {
      await tabTo(button("Give the password"));
      await page.keyboard.type(`${password}\n`);
      if (password === "guess") await sees("The password does not open this PDF.");
    }
    await sees("2 translated");
    await tabTo(button("Fix and run again"));
    await page.getByLabel("Replace the file").setInputFiles(fileOf("mended.txt", "Whole again.\n"));
    await tabTo(button("Run again"));
    await sees("3 translated");
    const zip = await JSZip.loadAsync((await download("Download all")).bytes);
    expect(await zip.file("mended.txt").async("string")).toBe("WHOLE AGAIN.\n");
    expect(popplerText(await zip.file("locked.pdf").async("nodebuffer"))).toContain("HELLO THERE");
    expect(world.llm.sent().slice(asked)).toEqual(["Hello there", "Whole again."]);
    const { history } = (await client().get("/v1/history")).body;
    expect(history.map(({ files }) => files)).toEqual([3]);
  });

  test("is mended with another glossary, or with the option that it asks for", async () => {
    const { page, button, sees } = world;
    await openJob(
      { "notes.xyz": "Plain words here.\n" },
      { glossary: ["terms.json", "{ broken"], force: "true" },
    );
    await button("Fix and run again").click();
    await page.getByLabel("Glossary file").setInputFiles(fileOf("good.csv", "en,de\nwords,WORDS\n"));
    await button("good.csv").waitFor();
    await button("Run again").click();
    await sees("PLAIN WORDS HERE.");
    expect(await page.getByLabel("Options").innerText()).toContain("good.csv");

    await openJob({ "more.xyz": "Other words.\n" });
    await sees("You can switch on “Read unknown formats as plain text”.");
    await button("Fix and run again").click();
    await button("Run again").click();
    await sees("OTHER WORDS.");

    await openJob({ "plain.txt": "No table here.\n" }, { columns: "name" });
    await button("Change and run again").click();
    await sees("It runs without “Columns”.");
    await button("Run again").click();
    await page.getByLabel("Places to check").waitFor({ state: "detached" });
  });

  test("that can be foreseen is shown before anything is uploaded", async () => {
    const { page, button, sees } = world;
    const uploads = [];
    page.on("request", (request) => request.url().endsWith("/v1/jobs") && uploads.push(request));
    await pick(fileOf("a.txt", "Words.\n"));
    await button("More options").click();
    await page.getByLabel("Pages of a PDF").fill("one to three");
    await sees("The pages must be numbers and ranges");
    await button("Translate 1 file").click();
    await page.locator(".toast").waitFor();
    await page.getByLabel("Pages of a PDF").fill("");
    await page.getByLabel("Glossary file").setInputFiles(fileOf("terms.json", "{ broken"));
    await sees("cannot be used: malformed JSON");
    await page.getByLabel("Glossary file").setInputFiles(fileOf("terms.csv", "en,es\nword,voz\n"));
    await page.getByLabel("Model").selectOption("apertium");
    await sees("cannot honour “Glossary”");
    await button("Translate into: Spanish").click();
    await page.getByRole("combobox", { name: "Search languages" }).fill("japanese");
    await page.keyboard.press("Enter");
    await sees("apertium cannot translate into Japanese. You can choose another model.");
    expect(uploads).toEqual([]);
  });
});

describe("the editor", () => {
  test("refuses chips alone, flags a dropped link, and goes back to the machine's text", async () => {
    const { page, button, sees } = world;
    const files = { "shop.html": '<p>Visit <a href="/shop">our shop</a> today</p>' };
    const job = await openJob(files);
    await retype(rows(), " ");
    await sees("A translation cannot be empty");
    const edits = [{ id: (await segmentsOf(job))[0].id, text: "<g1></g1>" }];
    expect((await client().call("PATCH", `/v1/jobs/${job.id}/segments`, { edits })).status).toBe(422);

    await page.keyboard.insertText("Komm vorbei");
    await page.getByLabel("Places to check").getByText("“our shop” is on no word").waitFor();
    expect(await resultOf(files)).toContain("Komm vorbei");
    await tabTo(button("Un-approve"));
    await sees("Edited, not approved");
    expect(await resultOf(files)).toContain("OUR SHOP");
    await tabTo(button("Back to the machine’s text"));
    await page.getByLabel("Places to check").waitFor({ state: "detached" });
    expect(await field().textContent()).toBe("VISIT OUR SHOP TODAY");

    await button("Delete").click();
    await sees("approved edits stay in the translation memory");
    await page.getByLabel("Also take its texts out").check();
    await button("Delete the job").click();
    await sees("Results are kept for");
    const asked = world.llm.sent().length;
    await run(files);
    expect(world.llm.sent().length).toBe(asked + 1);
  });

  test("asks the machine again for a text that came approved from the memory", async () => {
    const { button, sees } = world;
    const files = { "slip.txt": "A slip of the pen.\n" };
    await openJob(files);
    await retype(rows(), "asdf");
    await sees("All edits saved");
    await openJob(files);
    await sees("Approved earlier");
    await rows().locator("button.text").click();
    await button("Back to the machine’s text").click();
    await sees("A SLIP OF THE PEN.");
    expect(await resultOf(files)).toBe("A SLIP OF THE PEN.\n");
  });

  test("keeps corrections of twins in their places, and offers one to the others", async () => {
    const { button, sees, download } = world;
    const files = { "twins.txt": ["Door", "Open", "Shop", "Open", "Bank", "Open"].join("\n\n") };
    await openJob(files);
    await retype(rowOf("Open").nth(0), "Öffnen");
    await sees("The same text stands in 2 other places");
    await retype(rowOf("Open").nth(1), "Geöffnet");
    await rowOf("Open").nth(1).getByText("1 other place").waitFor();
    expect((await resultOf(files)).split("\n\n")).toEqual([
      "DOOR",
      "Öffnen",
      "SHOP",
      "Geöffnet",
      "BANK",
      "OPEN",
    ]);
    await tabTo(button("Use this translation there too").last());
    await rows().locator(".text:focus").waitFor();
    const { bytes } = await download();
    expect(`${bytes}`.split("\n\n")).toEqual(["DOOR", "Öffnen", "SHOP", "Geöffnet", "BANK", "Geöffnet"]);
    expect(await resultOf(files)).toBe(`${bytes}`);
  });

  test("does not let a stale approval undo a newer edit", async () => {
    const { button, sees } = world;
    const job = await openJob({ "stale.txt": "Two people at work.\n" });
    await rows().locator("button.text").click();
    const edits = [{ id: (await segmentsOf(job))[0].id, text: "Neuer Text" }];
    await client().call("PATCH", `/v1/jobs/${job.id}/segments`, { edits });
    await field().press("ControlOrMeta+Enter");
    await sees("It now reads “Neuer Text”");
    await button("Discard the edit").click();
    expect(await field().textContent()).toBe("Neuer Text");
    expect((await segmentsOf(job))[0].translation).toBe("Neuer Text");
  });

  test("asks before the source language is approved, and shows the status that an edit brings", async () => {
    const { page, sees } = world;
    world.refused.add("Stubborn");
    const job = await openJob({ "partial.txt": "Easy words.\n\nStubborn words.\n" });
    await tabTo(page.getByLabel("Places to check").getByRole("link"));
    expect(await badge()).toBe("Partial");
    await field().press("ControlOrMeta+Enter");
    await sees("This does not seem to be translated");
    await page.keyboard.type(" ");
    await sees("It is still in the source language");
    expect((await segmentsOf(job))[1].origin).toBeUndefined();
    await field().press("ControlOrMeta+a");
    await page.keyboard.insertText("Sture Worte.");
    await expect.poll(badge, PATIENT).toBe("Done");
    expect(await page.getByLabel("Places to check").count()).toBe(0);
  });
});

describe("review by looking", () => {
  const pane = (name) => world.page.getByRole("region", { name, exact: true });

  /** The middle of a pane's outline, in shares of its sheet, with the sheet's name. */
  const outlineIn = (name) =>
    pane(name)
      .locator(".outline")
      .evaluate((outline) => {
        const [own, sheet] = [outline, outline.parentElement].map((element) =>
          element.getBoundingClientRect(),
        );
        const picture = outline.parentElement.firstElementChild;
        return {
          sheet: picture.ariaLabel ?? picture.alt,
          x: (own.left + own.width / 2 - sheet.left) / sheet.width,
          y: (own.top + own.height / 2 - sheet.top) / sheet.height,
        };
      });

  async function clickAgain(name, words) {
    const { sheet, x, y } = await outlineIn(name);
    await world.link("Before and after").click();
    await world.sees("Click any text to edit it");
    const picture = world.page.getByRole("img", { name: sheet, exact: true });
    // A page is drawn only while it is in sight.
    async function drawnHeight() {
      await picture.scrollIntoViewIfNeeded();
      return (await picture.getAttribute("aria-busy")) === "true" ? 0 : (await picture.boundingBox()).height;
    }
    await expect.poll(drawnHeight, PATIENT).toBeGreaterThan(50);
    const { width, height } = await picture.boundingBox();
    await picture.click({ position: { x: x * width, y: y * height } });
    expect(await field().textContent()).toContain(words);
  }

  test("a PDF's segment is outlined on both sides, and a click on the page opens it", async () => {
    const pdf = await buildPdf([
      text(40, 60, "First page"),
      text(40, 60, "Upper words") + text(200, 240, "Lower words"),
    ]);
    await openJob({ "two.pdf": pdf });
    await rowOf("Upper").locator("button.text").click();
    const upper = await outlineIn("Before");
    await field().press("Enter");
    await expect.poll(async () => (await outlineIn("Before")).y, PATIENT).toBeGreaterThan(upper.y + 0.1);
    expect(await outlineIn("After")).toMatchObject({ sheet: "Translation, page 2" });
    expect((await outlineIn("After")).x).toBeGreaterThan(upper.x + 0.1);
    await clickAgain("Before", "LOWER WORDS");
  });

  test("changing a term of the brief translates again only the segments that use it", async () => {
    const { page, button, sees } = world;
    const checklist = [
      "Before each flight the crew walks round the aircraft and looks for leaks.",
      "The operator tests the hook under load.",
      "Fuel is sampled in the morning, and the sample is kept until night.",
      "A worn cable must be taken out of service at once.",
      "Only the operator may open the side door in the air.",
      "After landing, the crew signs the log.",
    ];
    await openJob({ "checklist.txt": checklist.join("\n\n") });
    await tabTo(page.locator("summary", { hasText: "1 term kept the same" }));
    const asked = world.llm.sent().length;
    await page.getByRole("textbox", { name: "crew" }).fill("MANNSCHAFT");
    await tabTo(button("Use these terms"));
    await sees("AFTER LANDING, THE MANNSCHAFT SIGNS");
    await expect.poll(badge, PATIENT).toBe("Done");
    expect(world.llm.sent().slice(asked).sort()).toEqual([checklist[5], checklist[0]]);
  });

  test("a picture's segment is outlined, and a click on it opens it", async () => {
    await openJob({ "poster.png": readFileSync(join(ROOT, "examples/poster.png")) }, { layout: "replace" });
    await rows().nth(1).locator("button.text").click();
    await clickAgain("After", await field().textContent());
  });

  test("an edit that overflows its slide is flagged, and its place leads to the slide", async () => {
    const { page } = world;
    await openJob({ "deck.pptx": readFileSync(join(ROOT, "examples/deck.pptx")) });
    await retype(rowOf("The year in numbers"), "Das Jahr in sehr vielen Zahlen und Worten. ".repeat(30));
    await rowOf("The year in numbers").locator(".remark.warning").waitFor();
    await field().press("Escape");
    await page
      .getByLabel("Places to check")
      .getByRole("link", { name: /^Slide 2/ })
      .first()
      .click();
    expect(await field().textContent()).toContain("Das Jahr");
    expect(await outlineIn("Before")).toMatchObject({ sheet: "Original, page 2" });
    await expect.poll(async () => (await outlineIn("After")).sheet, PATIENT).toBe("Translation, page 2");
  });
});

describe("files", () => {
  test("of one name are both sent, and a page range and password stay with their job", async () => {
    const { page, button, link, sees, download } = world;
    for (const content of ["North\n", "South\n", "South\n"]) await pick(fileOf("report.txt", content));
    await sees("report (2).txt");
    await button("More options").click();
    await page.getByLabel("Pages of a PDF").fill("2-3");
    await page.getByLabel("Password of a PDF").fill("sesame");
    await button("Translate 2 files").click();
    const zip = await JSZip.loadAsync((await download("Download all")).bytes);
    expect(await Promise.all(Object.values(zip.files).map((file) => file.async("string")))).toEqual([
      "NORTH\n",
      "SOUTH\n",
    ]);
    expect(await page.getByLabel("Options").innerText()).toMatch(/Pages of a PDF\s*2-3/);
    await link("Files").click();
    await button("More options").click();
    for (const label of ["Pages of a PDF", "Password of a PDF"])
      expect(await page.getByLabel(label).inputValue()).toBe("");
  });

  test("that change on disk after they were picked say so", async () => {
    const { button, sees } = world;
    await pick(writeFile("draft.txt", "First thoughts\n"));
    await sees("draft.txt");
    const path = writeFile("draft.txt", "Second thoughts, and more\n");
    utimesSync(path, new Date(2031, 0), new Date(2031, 0));
    await button("Translate 1 file").click();
    await sees("draft.txt has changed or moved since you picked it");
    await pick(path);
    await world.page.getByText("Changed on disk").waitFor({ state: "detached" });
    await button("Translate 1 file").click();
    await sees("SECOND THOUGHTS");
  });

  test("that are large show their cost before anything is spent", async () => {
    const { page, button, sees } = world;
    const asked = world.llm.requests.length;
    const lines = Array.from(
      { length: 1500 },
      (_, index) => `Paragraph ${index} tells of the tide, the harbour and its boats.`,
    );
    await pick(fileOf("book.txt", lines.join("\n\n")));
    await button("Translate 1 file").click();
    await sees(/Estimated cost: \$0\.\d+/);
    await sees("1,500 segments to translate");
    await page.keyboard.press("Escape");
    await button("Translate 1 file").and(page.locator(":focus")).waitFor();
    expect(world.llm.requests.length).toBe(asked);
  });
});

describe("folders", () => {
  test("a double click starts one job", async () => {
    const { page, button, link, sees } = world;
    writeFile("root/once/a.txt", "Just once\n");
    await link("Folders").click();
    await page.getByLabel("Folder on the server").fill("once");
    await button("Translate the folder").evaluate((element) => [element.click(), element.click()]);
    await sees("1 translated");
    expect(
      (await client().get("/v1/jobs")).body.jobs.filter(({ folder }) => folder?.path.endsWith("once")),
    ).toHaveLength(1);
  });

  test("a schedule is edited, and its run in place is undone and paused", async () => {
    const { page, button, link, sees } = world;
    const path = writeFile("root/live/a.txt", "The original words of this file.\n");
    const order = { path: "live", out: "copies", to: "de", cron: "0 3 1 1 *", settings: { comments: true } };
    const { id } = (await client().post("/v1/schedules", order)).body;
    await link("Folders").click();
    await sees(/written to .*copies/);
    await tabTo(button("Edit"));
    const form = page.getByRole("form", { name: "Edit the schedule" });
    await tabTo(form.getByLabel("Translate in place"), "Space");
    await form.getByRole("textbox", { name: "Cron expression" }).fill("0 4 2 2 *");
    await tabTo(button("Save the schedule"));
    await page.getByRole("list", { name: "Schedules" }).getByText("in place", { exact: true }).waitFor();

    const job = await client().ended((await client().post(`/v1/schedules/${id}/run`)).body.id);
    expect(readFileSync(path, "utf8")).toContain("THE ORIGINAL WORDS");
    await page.route("**/v1/schedules", (route) => route.abort());
    await sees("The schedules below may be out of date");
    await page.unrouteAll();
    await page.goto(`/#/jobs/${job.id}`);
    await page.locator("[aria-busy=false]", { hasText: "Restore the originals" }).waitFor();
    await tabTo(button("Restore the originals"));
    await sees("Pause the schedule that would overwrite them again");
    await tabTo(button("Restore them"));
    await sees("The originals were restored");
    expect(readFileSync(path, "utf8")).toBe("The original words of this file.\n");
    expect((await client().get(`/v1/schedules/${id}`)).body).toMatchObject({
      paused: true,
      cron: "0 4 2 2 *",
      settings: { comments: true },
    });
  });
});

describe("history", () => {
  test("has an entry for each text, and a period that governs its totals, list and exports", async () => {
    const { page, link, sees, download } = world;
    await link("Text").click();
    for (const words of [
      "Dear customer, it has shipped",
      "Dear customer, it is late",
      "=Dear customer, it is late",
    ]) {
      await page.getByLabel("Text to translate").fill(words);
      await sees(words.toUpperCase());
    }
    await link("History").click();
    const runs = page.getByRole("list", { name: "Past runs" }).getByRole("listitem");
    await expect.poll(() => runs.filter({ hasText: "Dear customer" }).count(), PATIENT).toBe(3);
    const figure = (name) =>
      page.getByLabel("Totals").locator("div", { hasText: name }).locator("dd").textContent();
    const { total } = (await client().get("/v1/usage")).body;
    expect(await figure("Tokens in")).toBe(total.inputTokens.toLocaleString("en"));
    expect(await figure("Tokens out")).toBe(total.outputTokens.toLocaleString("en"));
    expect(Number((await figure("Cost")).slice(1))).toBeCloseTo(total.cost, 4);
    expect(total.cost).toBeGreaterThan(0);
    expect(`${(await download("Runs as CSV")).bytes}`).toContain(`"'=Dear customer, it is late"`);
    expect(`${(await download("Daily cost as CSV")).bytes}`).toMatch(/^\ufeffday,.*\r\n\d{4}-\d\d-\d\d,\d+,/);

    await link("Trends").click();
    await sees("Tokens by model");
    await page.getByLabel("Period").selectOption("Last month");
    await sees("No run in this period");
    expect([await figure("Runs"), await figure("Tokens in"), await figure("Cost")]).toEqual([
      "0",
      "0",
      "$0.00",
    ]);
  });

  test("forgetting the key signs out every tab", async () => {
    const second = await world.page.context().newPage();
    await second.goto("/");
    await signIn(second);
    await world.button("Forget the API key").click();
    await second.getByText("Enter your API key").waitFor();
  });
});

test("a short English phrase is translated by an engine of pairs, with no warning", async () => {
  const { page, link, sees } = world;
  await link("Text").click();
  await page.getByLabel("Model").selectOption("apertium");
  await page.getByLabel("Text to translate").fill("Happy birthday");
  await sees(/cumpleaños/i);
  expect(await page.locator(".result .notice").count()).toBe(0);
});

// Last, since it leaves the queue waiting.
test("a job says why it waits", async () => {
  world.isOutOfCredit = true;
  const { id } = (await client().upload({ "wait.txt": "Nothing is left to pay with.\n" })).body;
  await world.page.goto(`/#/jobs/${id}`);
  await world.sees("has run out of credit. The job goes on by itself");
});
