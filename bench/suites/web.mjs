import { createCluster } from "../../test/support/service.mjs";
import { launchBrowser, openPage } from "../../test/web/browser.mjs";

const SIZES = [10_000, 100];
const TYPED = "The quick brown fox jumps over the lazy dog again.";
const FRAMES = 200;
const FRAME_MS = 1000 / 60;

const paragraph = (_, index) =>
  `<p>Paragraph ${index} has <b>bold words</b> and ${"some more text ".repeat(index % 9)}in it.</p>`;

async function scroll(frames) {
  for (let frame = 0; frame < frames; frame++) {
    scrollBy(0, 30);
    await new Promise(requestAnimationFrame);
  }
}

/** The CPU time that each action takes of the page's main thread, in milliseconds. */
async function measureEditor(browser, api, size) {
  const html = Array.from({ length: size }, paragraph).join("\n");
  const job = await api.translate({ "long.html": html }, { to: "de", from: "en", memory: "false" });
  const { page, sees } = await openPage(browser, api.url);
  await page.goto("/#/history");
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  async function spent() {
    const { metrics } = await devtools.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "TaskDuration").value * 1000;
  }
  async function cost(times, work) {
    const before = await spent();
    await work();
    return ((await spent()) - before) / times;
  }

  const first = page.locator("button.text").first();
  const opening = await cost(1, () => page.goto(`/#/jobs/${job.id}`).then(() => first.waitFor()));
  await first.click();
  const key = await cost(TYPED.length, () => page.keyboard.type(TYPED, { delay: 30 }));
  await sees("All edits saved");
  const frame = await cost(FRAMES, () => page.evaluate(scroll, FRAMES));
  const search = await cost(1, () =>
    page
      .getByLabel("Search the segments")
      .fill("paragraph 77 ")
      .then(() => page.locator("mark").first().waitFor()),
  );
  await page.context().close();
  return { opening, key, frame, search };
}

export default async function* rows() {
  const cluster = createCluster();
  const browser = await launchBrowser();
  try {
    const api = await cluster.serve(["--provider", "pseudo"]);
    const costs = [];
    for (const size of SIZES) costs.push(await measureEditor(browser, api, size));
    const [long, short] = costs;
    const actions = {
      key: "a keystroke",
      frame: "a frame of scrolling",
      search: "a search",
      opening: "opening",
    };
    for (const [action, name] of Object.entries(actions)) {
      const mustFitFrame = action === "key" || action === "frame";
      yield {
        figure: `Editor at 10,000 segments, CPU for ${name}`,
        ours: `${long[action].toFixed(1)} ms`,
        baseline: `${short[action].toFixed(1)} ms at 100 segments`,
        result: `${(long[action] / short[action]).toFixed(2)}×`,
        target: mustFitFrame ? "within a frame at 60 Hz" : undefined,
        met: long[action] <= FRAME_MS,
      };
    }
  } finally {
    await browser.close();
    await cluster.close();
  }
}
