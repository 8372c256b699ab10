import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { startLlmServer } from "../support/llm-server.mjs";
import { createCluster } from "../support/service.mjs";
import { launchBrowser, openPage } from "./browser.mjs";

/** For `expect.poll`, on a loaded machine. */
export const PATIENT = { timeout: 120_000 };

const shout = (text) =>
  text.replace(/(<\/?[gx]\d+\/?>|\\.)|[a-z]/g, (letter, kept) => kept ?? letter.toUpperCase());

/** A service whose LLM answers in capitals, a browser, and for each test a new visitor. */
export function setUpPage({ flags = () => [], env = {}, respond, study } = {}) {
  const held = new Map();
  const world = {
    /** A segment with one of these words gets no translation. */
    refused: new Set(),
    /** Segments with this word are answered only once the returned function is called. */
    hold(word) {
      let release = () => {};
      held.set(word, new Promise((resolve) => (release = resolve)));
      return release;
    },
  };

  async function answer(text) {
    for (const [word, released] of held) if (text.includes(word)) await released;
    return [...world.refused].some((word) => text.includes(word)) ? "" : shout(text);
  }

  beforeAll(async () => {
    world.llm = await startLlmServer({ answer, respond, study });
    world.cluster = createCluster({ ISOGLOT_SERVICE_MAX_REQUESTS_PER_MINUTE: "100000", ...env });
    const own = [
      "--retries",
      "0",
      "--batch-size",
      "1",
      "--offer-model",
      "pseudo",
      ...flags(world.cluster.home),
    ];
    world.api = await world.cluster.serve([...world.llm.flags, ...own]);
    world.browser = await launchBrowser();
  });
  beforeEach(async () => {
    Object.assign(world, await openPage(world.browser, world.api.url));
  });
  afterEach(async () => {
    await world.page.context().close();
    expect(world.faults).toEqual([]);
  });
  afterAll(async () => {
    await world.browser?.close();
    await world.cluster?.close();
    await world.llm?.close();
  });
  return world;
}
