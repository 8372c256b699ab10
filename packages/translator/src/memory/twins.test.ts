import { expect, test } from "vitest";
import { recordReview } from "./approve.js";
import { Memory } from "./memory.js";
import { recallApproved } from "./recall-approved.js";

const segmentsOf = (line) => line.split(" ").map((text, index) => ({ id: String(index), text }));

function openMemory() {
  const entries = new Map();
  const memory = {
    getApproved: async (_, keys) => keys.flatMap((key) => entries.get(key) ?? []),
    putApproved: async (_, added) =>
      added.map((entry) => entries.set(entry.key, JSON.parse(JSON.stringify(entry)))),
    removeApproved: async (_, keys) => keys.map((key) => entries.delete(key)),
  };
  return {
    review: (line, texts, changed = Object.keys(texts)) =>
      recordReview(
        { segments: segmentsOf(line), approved: new Map(Object.entries(texts)), changed },
        { to: "de", memory },
      ),
    async recall(line) {
      const segments = segmentsOf(line);
      const found = await recallApproved(new Memory(memory, true), segments, { to: "de", owner: "" });
      return segments.map((segment) => found.get(segment) ?? "-").join(" ");
    },
  };
}

test("corrections of a repeated text keep to their places, also in a changed document", async () => {
  const { review, recall } = openMemory();
  await review("Door Open Shop Open File Open", { 1: "Öffnen", 3: "Geöffnet" });
  expect(await recall("Door Open Shop Open File Open")).toBe("- Öffnen - Geöffnet - -");
  expect(await recall("New Shop Open Hours Door Open Bell")).toBe("- - Geöffnet - - Öffnen -");
  expect(await recall("Elsewhere Open")).toBe("- Geöffnet");
});

test("twins that follow each other are told apart", async () => {
  const { review, recall } = openMemory();
  await review("Open Open Open Open", { 0: "a", 1: "b", 2: "c", 3: "d" });
  expect(await recall("Open Open Open Open")).toBe("a b c d");
});

test("a correction in another document leaves those places alone", async () => {
  const { review, recall } = openMemory();
  await review("Door Open Shop Open", { 1: "Öffnen", 3: "Geöffnet" });
  await review("Question Open", { 1: "Offen" });
  expect(await recall("Door Open Shop Open")).toBe("- Öffnen - Geöffnet");
  expect(await recall("Question Open")).toBe("- Offen");
});

test("an approval that is taken back leaves its place, and the last one the memory", async () => {
  const { review, recall } = openMemory();
  await review("Door Open Shop Open", { 1: "Offen", 3: "Offen" });
  await review("Door Open Shop Open", { 1: "Offen" }, ["3"]);
  expect(await recall("Door Open Shop Open")).toBe("- Offen - -");
  await review("Door Open Shop Open", {}, ["1"]);
  expect(await recall("Door Open Shop Open Elsewhere Open")).toBe("- - - - - -");
});

test("tags alone, as an earlier release stored them, are not used", async () => {
  const { review, recall } = openMemory();
  await review("<g1>Open</g1>", { 0: "<g1></g1>" });
  expect(await recall("<g1>Open</g1>")).toBe("-");
});
