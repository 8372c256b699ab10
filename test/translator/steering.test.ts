import { expect, test } from "vitest";
import { serve, translateWith } from "./setup.js";

test("style, slang, context and instructions reach the prompt, each language's only its own", async () => {
  const server = await serve();
  const settings = {
    ...server.settings,
    style: "Pirate",
    styles: { pirate: "Talk like a pirate." },
    slang: true,
    context: "sailing",
    instructions: "Be brief.",
    language_instructions: { de: "Say du.", "de-CH": "No eszett.", French: "Say vous." },
  };
  await translateWith(settings, ["Hello"], { to: "de-CH" });
  const { system } = server.requests[0];
  for (const words of ["like a pirate", "slang", "sailing", "Be brief.", "Say du.", "No eszett."])
    expect(system).toContain(words);
  expect(system).not.toContain("vous");
  await expect(translateWith({ ...settings, style: "samuri" }, ["Hello"])).rejects.toThrow(/samurai/);
});

test("an engine that cannot honour an option says so", async () => {
  const { warnings } = await translateWith(
    { provider: "pseudo", style: "formal", review: "all", detect_terms: true },
    ["Hello"],
  );
  expect(warnings.map(({ message }) => /--\S+\b/.exec(message)[0])).toEqual([
    "--style",
    "--review",
    "--detect-terms",
  ]);
});

test("Morse and braille come from a table where there is one, and else from the LLM", async () => {
  const server = await serve({ answer: () => "Tür 12 <x1/>" });
  const styled = async (style, text, to) =>
    (await translateWith({ ...server.settings, style }, [text], { to })).texts[0];
  expect(await styled("morse", "SOS <g1>now</g1>", "en")).toBe("... --- ... / <g1>-. --- .--</g1>");
  expect(await styled("braille", "Room 2b.", "en")).toBe("⠠⠗⠕⠕⠍ ⠼⠃⠰⠃⠲");
  expect(server.requests).toEqual([]);
  expect(await styled("braille", "Door 12 {name}", "de")).toBe("⠨⠞⠳⠗ ⠼⠁⠃ {name}");
  await styled("braille", "Door 12 {name}", "ja");
  expect(server.requests.map(({ system }) => system.includes("braille"))).toEqual([false, true]);
});

function reviewer(text, _, { note = "" }) {
  if (note.includes("critique: Too stiff")) return text === "Room 41" ? "Raum 41" : "Hi <x1/>";
  if (note.includes("draft:")) return text === "Thanks" ? "OK" : "Too stiff";
  return { "Hello <x1/>": "Guten Tag <x1/>", Thanks: "Danke", "Room 41": "Raum 14" }[text];
}

test("a review criticises every draft, improves the faulty ones, and pays for no draft twice", async () => {
  const server = await serve({ answer: reviewer });
  const settings = { ...server.settings, memory: true };
  const texts = ["Hello {name}", "Thanks"];
  await translateWith(settings, texts);
  for (let run = 0; run < 2; run++) {
    expect((await translateWith({ ...settings, review: "all" }, texts)).texts).toEqual([
      "Hi {name}",
      "Danke",
    ]);
  }
  expect(server.requests.map(({ segments }) => segments.length)).toEqual([2, 2, 1]);
  expect(server.requests[1].system).toContain("accuracy, fluency, style and terminology");
  expect(server.requests[1].segments[0].note).toContain("draft: Guten Tag <x1/>");
});

test("a review of the flagged leaves the rest alone", async () => {
  const server = await serve({ answer: reviewer });
  const { texts, codes } = await translateWith({ ...server.settings, review: "flagged" }, [
    "Hello {name}",
    "Room 41",
  ]);
  expect([texts, codes]).toEqual([["Guten Tag {name}", "Raum 41"], []]);
});

test("right-to-left text gets its own punctuation, and isolates what would be scrambled", async () => {
  const provider = { translate: async () => "هل تعرف C++ و Java, يا <x1/> في <x2/> الآن?" };
  const { texts } = await translateWith(
    {},
    ["Do you know C++ and Java, {name}, at https://a.example/b/ now?"],
    { to: "ar" },
    { provider },
  );
  expect(texts).toEqual([
    "هل تعرف \u2066C++\u2069 و Java, يا {name} في \u2066https://a.example/b/\u2069 الآن؟",
  ]);
});
