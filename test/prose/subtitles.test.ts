import { expect, test } from "vitest";
import { extract } from "../support/translate.js";
import { answering, shout, textsOf } from "./rewrite.js";

const HEAD = "1\n00:00:01,000 --> 00:00:03,000\n";

test("a cue is one segment, and only a change of speaker keeps its line break", async () => {
  const source = `${HEAD}{\\an8}<i>We open\nat nine.</i>\n\n${HEAD}- Really?\n- Yes.\n`;
  expect(await textsOf("a.srt", source)).toEqual(["We open at nine.", "Really?<x1/>Yes."]);
  expect(await shout("a.srt", source)).toBe(
    `${HEAD}{\\an8}<i>WE OPEN AT NINE.</i>\n\n${HEAD}- REALLY?\n- YES.\n`,
  );
});

test.each([
  [
    "nl",
    "Wij gaan elke dag om negen uur open, ook in de vakantie.",
    "Wij gaan elke dag om negen uur open,\nook in de vakantie.",
  ],
  [
    "ja",
    "当店は毎日午前九時に開店しますが、休暇中も同じです。",
    "当店は毎日午前九時に開店しますが、\n休暇中も同じです。",
  ],
])("a long translation into %s is wrapped again", async (to, answer, expected) => {
  const { text } = await answering("a.srt", `${HEAD}We open at nine.\n`, answer, { to });
  const lines = text.slice(HEAD.length).trim().split("\n");
  expect(lines).toHaveLength(2);
  expect(lines.join("").replaceAll(" ", "")).toBe(expected.replace(/\s/g, ""));
  for (const line of lines) expect(line.length).toBeLessThanOrEqual(to === "ja" ? 21 : 42);
});

test("cues that no empty line parts stay apart", async () => {
  expect(await textsOf("a.srt", `${HEAD}First one\n${HEAD}Second one`)).toEqual(["First one", "Second one"]);
});

test("in WebVTT, styles, cue names, settings and voices stay, and the language follows", async () => {
  const kept = "\n\nSTYLE\n::cue { color: red }\n\nfirst cue\n00:01.000 --> 00:02.000 line:0\n<v Old man>";
  expect(await shout("a.vtt", `WEBVTT\nLanguage: en${kept}Tea &amp; cake\n`)).toBe(
    `WEBVTT\nLanguage: nl${kept}TEA &amp; CAKE\n`,
  );
});

test("a broken timing is named by line", async () => {
  await expect(extract("a.srt", `${HEAD}Hi\n\n2\n00:00:04,000 -> 00:00:05,000\nBye`)).rejects.toThrow(
    /line 6/,
  );
});
