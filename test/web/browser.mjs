// Real Chromium, for the tests and the benchmark of the web page.
import { readFile } from "node:fs/promises";
import { findProgram } from "@isoglot/platform/programs";
import { chromium } from "playwright-core";

const literally = (text) => new RegExp(text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));

const PROGRAMS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

export function launchBrowser() {
  const executablePath = findProgram(...PROGRAMS);
  if (!executablePath) throw new Error("Chromium is not installed.");
  return chromium.launch({ executablePath });
}

/** A visitor who has never been here. `faults` gathers crashes, breaches of the policy, and requests to elsewhere. */
export async function openPage(browser, url) {
  const context = await browser.newContext({ baseURL: url, locale: "en-US", reducedMotion: "reduce" });
  context.setDefaultTimeout(120_000);
  const faults = [];
  context.on("weberror", (thrown) => faults.push(thrown.error().stack));
  context.on(
    "console",
    (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
  );
  context.on("request", (request) => {
    if (
      !request
        .url()
        .replace(/^blob:/, "")
        .startsWith(url)
    )
      faults.push(`A request to ${request.url()}`);
  });
  const page = await context.newPage();
  const button = (name) => page.getByRole("button", { name, exact: true });
  return {
    page,
    faults,
    button,
    link: (name) => page.getByRole("link", { name, exact: true }),
    // A string would match in any case, and the tests' translations differ from their sources by case alone.
    sees: (text) =>
      page
        .getByText(typeof text === "string" ? literally(text) : text)
        .first()
        .waitFor(),
    async download(name = "Download") {
      const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
    },
  };
}
