import { join } from "node:path";
import JSZip from "jszip";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { PATIENT, setUpPage } from "./setting.js";

const world = setUpPage();

const rows = () => world.page.getByRole("list", { name: "Segments" }).getByRole("listitem");
const rowOf = (text) => rows().filter({ has: world.page.locator(".original", { hasText: text }) });
const field = () => world.page.getByRole("textbox", { name: /^Translation of segment/ });
const originals = () => rows().locator(".original").allTextContents();

async function openJob(files, fields = { to: "de" }) {
  const job = await world.api.translate(files, { from: "en", ...fields });
  await world.page.goto(`/#/jobs/${job.id}`);
  await rows().first().waitFor();
  return job;
}

async function retype(original, text) {
  await rowOf(original).locator("button.text").click();
  await field().press("ControlOrMeta+a");
  await world.page.keyboard.type(text);
}

async function press(...keys) {
  for (const key of keys) await world.page.keyboard.press(key);
}

const savedText = async ({ id }) =>
  (await world.api.get(`/v1/jobs/${id}/segments`)).body.segments[0].translation;

test("a deck is uploaded, fills in as it is translated, and its download holds an edit", async () => {
  const { page, button, link, sees, download } = world;
  const release = world.hold("A good year");
  await page.goto("/#/files");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Add files").click()]);
  await chooser.setFiles(join(ROOT, "examples/deck.pptx"));
  await button("Translate 1 file").click();

  const progress = page.getByRole("progressbar", { name: "Progress of the job" });
  await expect
    .poll(async () => Number(await progress.getAttribute("aria-valuenow")), PATIENT)
    .toBeGreaterThan(50);
  await sees("OUR RESULTS AND OUR PLANS");
  expect(await rowOf("A good year").getByLabel("Being translated").count()).toBe(1);
  await retype("Our results and our plans", "Resultados & <planes>");
  await sees("All edits saved");
  release();
  await sees("A GOOD YEAR");

  // The download waits for an edit that has only just been typed.
  await retype("A good year", "Un gran año");
  const { name, bytes } = await download();
  expect(name).toBe("deck_translated.pptx");
  const zip = await JSZip.loadAsync(bytes);
  const slide = await zip.file("ppt/slides/slide1.xml").async("string");
  expect(slide).toContain(">Un gran año<");
  expect(slide).toContain(">Resultados &amp; &lt;planes");
  expect(await zip.file("ppt/slides/slide2.xml").async("string")).toContain("THE YEAR IN NUMBERS");

  await link("Before and after").click();
  const drawn = (side) =>
    page.locator(`[aria-label="${side}, page 1"][aria-busy=false]`).evaluate((canvas) => canvas.toDataURL());
  expect(await drawn("Translation")).not.toBe(await drawn("Original"));
});

test("tags cannot be deleted, typed or crossed, but can be moved", async () => {
  const { page, sees, download } = world;
  const job = await openJob({ "a.html": "<p>Red <b>apples</b> and <i>pears</i></p>" });
  const becomes = (text) => expect.poll(() => savedText(job), PATIENT).toBe(text);
  await rows().locator("button.text").press("Enter");
  await press("Backspace", "Backspace");
  await becomes("RED <g1>APPLES</g1> AND <g2>PEAR</g2>");

  await page.keyboard.insertText("<x9/>");
  await sees("Tags cannot be typed");
  expect(await field().textContent()).toBe("RED APPLES AND PEAR");

  await press("ControlOrMeta+a");
  await page.keyboard.type("Rote Äpfel");
  await becomes("Rote Äpfel<g1></g1><g2></g2>");
  // Saving leaves the caret where it was.
  await sees("All edits saved");
  await press(...Array(5).fill("Shift+ArrowLeft"));
  await world.button("Move tag 1 to the selection").click();
  await becomes("Rote <g1>Äpfel</g1><g2></g2>");

  await press(...Array(7).fill("Shift+ArrowLeft"));
  await world.button("Move tag 2 to the selection").click();
  await sees("not across it");
  await press("ControlOrMeta+a", "ControlOrMeta+2");
  await becomes("<g2>Rote <g1>Äpfel</g1></g2>");
  const [outer, inner] = await field().locator(".chip.open").all();
  const [chip, box] = [await outer.boundingBox(), await field().boundingBox()];
  await inner.dragTo(field(), { targetPosition: { x: chip.x + chip.width + 3 - box.x, y: box.height / 2 } });
  await becomes("<g2><g1>Rote Äpfel</g1></g2>");
  expect(`${(await download()).bytes}`).toBe("<p><i><b>Rote Äpfel</b></i></p>");
});

test("an edit outlives a failed save, another screen and a closed tab", async () => {
  const { page, button, link, sees } = world;
  const job = await openJob({ "b.txt": "The only line.\n" });
  // In the page itself, since a request that is made while a tab closes can slip past Playwright's routes.
  await page.evaluate(() => {
    const send = window.fetch;
    window.fetch = (url, options) =>
      options?.method === "PATCH" ? Promise.reject(new TypeError("Failed to fetch")) : send(url, options);
  });
  await retype("The only line", "Die einzige Zeile.");
  await sees("Not saved yet");
  await button("Download").click();
  await sees("The file would lack 1 edit");
  await link("History").click();
  await link("1 unsaved edit").click();
  await sees("Die einzige Zeile.");
  await page.close();
  expect(await savedText(job)).toBe("THE ONLY LINE.");

  await (await page.context().newPage()).goto("/");
  await expect.poll(() => savedText(job), PATIENT).toBe("Die einzige Zeile.");
});

test("a second tab does not undo newer typing with an edit that it found waiting", async () => {
  const { page, sees } = world;
  const job = await openJob({ "e.txt": "Two tabs.\n" });
  const second = await page.context().newPage();
  for (const tab of [page, second]) await tab.route("**/segments", (route) => route.abort());
  await retype("Two tabs", "Alt");
  await second.goto("/");
  await second.getByText("1 unsaved edit").waitFor();
  await page.unrouteAll();
  await page.keyboard.type(" und neu");
  await sees("All edits saved");
  await second.unrouteAll();
  await second.getByText("1 unsaved edit").waitFor({ state: "detached" });
  expect(await savedText(job)).toBe("Alt und neu");
});

test("an emptied translation is held back, says so, and can be discarded", async () => {
  const { button, sees, download } = world;
  await openJob({ "c.txt": "Keep these words.\n" });
  await retype("Keep these", " ");
  await sees("A translation cannot be empty");
  await button("Discard the edit").click();
  expect(await field().textContent()).toBe("KEEP THESE WORDS.");
  expect(`${(await download()).bytes}`).toBe("KEEP THESE WORDS.\n");
});

test("flagged segments come first, and stay in place while they are put right", async () => {
  const { page, sees } = world;
  world.refused.add("Gamma");
  await openJob({ "d.txt": "Alpha one\n\nBeta (two)\n\nGamma three\n" }, { to: "ar" });
  expect(await originals()).toEqual(["Gamma three", "Alpha one", "Beta (two)"]);
  await page.getByRole("radio", { name: /Untranslated/ }).check();
  await expect.poll(originals, PATIENT).toEqual(["Gamma three"]);
  await retype("Gamma", "ثلاثة");
  await sees("All edits saved");
  expect(await field().evaluate((element) => getComputedStyle(element).direction)).toBe("rtl");
  expect(await originals()).toEqual(["Gamma three"]);

  await page.getByRole("radio", { name: /All/ }).check();
  await page.getByLabel("Search the segments").fill("(TWO");
  await expect.poll(originals, PATIENT).toEqual(["Beta (two)"]);
});

test("of 10,000 segments only those in sight are on the page, and the keyboard walks through them", async () => {
  const { page, sees } = world;
  const lines = Array.from({ length: 10_000 }, (_, index) => `Line ${index + 1}`);
  await openJob({ "long.txt": lines.join("\n\n") }, { to: "de", model: "pseudo", memory: "false" });
  await rows().first().locator("button.text").click();
  await press(...Array(20).fill("Enter"), "ArrowUp");
  expect(await field().getAttribute("aria-label")).toBe("Translation of segment 20");
  await expect
    .poll(async () => {
      await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
      return (await originals()).at(-1);
    }, PATIENT)
    .toBe("Line 10000");
  expect(await rows().count()).toBeLessThan(50);
  await page.keyboard.type("!");
  await sees("All edits saved");
});

test("a document's text is only ever shown as text", async () => {
  const { page, link, sees } = world;
  const markup = '<img src="missing.png" onerror="document.title=1"> Hello <script>document.title=1</script>';
  await openJob({ "<img src=x>.html": `<p>${markup.replaceAll("<", "&lt;")}</p>${markup}` });
  await sees("<img src=x>.html");
  expect(await page.locator("main :is(img, script)").count()).toBe(0);
  await link("Before and after").click();
  await expect.poll(() => page.locator("pre").count(), PATIENT).toBe(2);
  expect(await page.locator("pre").first().textContent()).toContain(markup);
  expect(await page.locator("main :is(img, script)").count()).toBe(0);
});
