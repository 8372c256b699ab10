import { afterAll, expect, test } from "vitest";
import { UPPER } from "../support/cli.js";
import { createCluster } from "../support/service.mjs";
import { useLlm } from "./llm.js";

const llm = useLlm();
const cluster = createCluster();
afterAll(() => cluster.close());

test("the service corrects text and labels its history, and says where its engine is no LLM", async () => {
  await cluster.redis();
  const [api, plain] = await Promise.all([
    cluster.serve(["--no-worker", ...llm.flags]),
    cluster.serve(["--no-worker", "--provider", UPPER]),
  ]);
  expect((await api.post("/translate", { text: "He go home.", correction: true })).body.contents).toEqual([
    {
      mime: "text/plain",
      format: "raw",
      original: "He go home.",
      translated: "He goes home.",
      correction: { markers: "   ^^^^", reasons: ['"He go" is wrong.'], source_language: "en" },
    },
  ]);
  expect((await api.post("/translate", { data_base64: "SGk=", correction: true })).status).toBe(400);

  await api.post("/translate", { text: "cats sleep", lang: "de", source_lang: "en" });
  const refused = await plain.post("/v1/history/labels");
  expect(refused.body.error).toMatchObject({
    code: "no-provider",
    message: expect.stringContaining("needs an LLM"),
  });
  expect((await plain.get("/trend")).body).toEqual({
    categories: [],
    freqKeywords: [],
    error: refused.body.error.message,
  });

  expect((await api.post("/v1/history/labels")).body).toEqual({
    categories: [{ name: "Pets", count: 1 }],
    keywords: [{ keyword: "cats", count: 1 }],
  });
  await api.post("/translate", { text: "cats eat", lang: "de", source_lang: "en" });
  expect((await api.get("/trend")).body).toEqual({
    categories: [{ name: "Pets", count: 2 }],
    freqKeywords: [{ keyword: "cats", count: 2 }],
  });
  expect((await api.get("/v1/history")).body.history[0]).toMatchObject({
    category: "Pets",
    keywords: ["cats"],
  });
});
