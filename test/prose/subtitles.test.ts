import { execFileSync } from "node:child_process";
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

const cue = (start, end, text) => `00:0${start}.000 --> 00:0${end}.000\n${text}\n\n`;

test("a sentence over several cues is translated whole, and spread over them again", async () => {
  const source = `WEBVTT\n\n${cue(1, 2, "We have <i>never</i> seen")}${cue(2, 3, "such a <b>small</b> boat.")}${cue(3, 4, "Have you?")}`;
  const whole = "We have <g1>never</g1> seen such a <g2>small</g2> boat.";
  expect(await textsOf("a.vtt", source)).toEqual([whole, "Have you?"]);
  const { text } = await answering("a.vtt", source, {
    [whole]: "Zo'n <g2>kleine boot hebben wij</g2> nog <g1>nooit</g1> gezien.",
    "Have you?": "Jij wel?",
  });
  expect(text).toBe(
    `WEBVTT\n\n${cue(1, 2, "Zo'n <b>kleine boot hebben</b>")}${cue(2, 3, "<b>wij</b> nog <i>nooit</i> gezien.")}${cue(3, 4, "Jij wel?")}`,
  );
});

test.each([
  ["a long pause", cue(1, 2, "We have never seen") + cue(7, 8, "such a boat.")],
  ["another speaker", cue(1, 2, "We have never seen") + cue(2, 3, "- such a boat.")],
  ["captions without punctuation", cue(1, 2, "we have never seen") + cue(2, 3, "such a boat")],
  ["a row that a space holds free", cue(1, 2, " \nWe have never seen one.") + cue(2, 3, "Such a boat.\n ")],
])("cues stay apart with %s", async (_, cues) => {
  expect(await textsOf("a.vtt", `WEBVTT\n\n${cues}`)).toHaveLength(2);
});

test("no cue is left empty by a short translation", async () => {
  const { text } = await answering(
    "a.vtt",
    `WEBVTT\n\n${cue(1, 2, "Thank you")}${cue(2, 3, "very much.")}`,
    "Merci.",
  );
  expect(text).toBe(`WEBVTT\n\n${cue(1, 2, "Merci.")}${cue(2, 3, "Merci.")}`);
});

const ASS =
  "[Script Info]\nScriptType: v4.00+\n\n[Events]\nFormat: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n";
const line = (at, text, kind = "Dialogue") =>
  `${kind}: 0,0:00:0${at}.00,0:00:0${at + 1}.00,Default,,0,0,0,,${text}\n`;

test("in SubStation, overrides, drawings and comments stay, and ffmpeg reads the result", async () => {
  const kept = line(3, String.raw`{\p1}m 0 0 l 9 9{\p0}`) + line(4, "a note", "Comment");
  const output = await shout(
    "a.ass",
    ASS + line(1, String.raw`{\an8}Well, {\i1}we{\i0} open`) + line(2, "at nine.") + kept,
  );
  expect(output).toBe(ASS + line(1, String.raw`{\an8}WELL, {\i1}WE{\i0} OPEN`) + line(2, "AT NINE.") + kept);
  const srt = execFileSync("ffmpeg", ["-v", "error", "-f", "ass", "-i", "-", "-f", "srt", "-"], {
    input: output,
  });
  expect(`${srt}`).toContain("WELL, <i>WE</i> OPEN");
  await expect(extract("a.ass", `${ASS}Dialogue: 0,soon,Hello`)).rejects.toThrow(/line 6/);
});

test("in TTML, a long line is wrapped with the file's own break, and the language follows", async () => {
  const page = (language, text) =>
    `<t:tt xmlns:t="http://www.w3.org/ns/ttml" xml:lang="${language}"><t:body><t:p begin="10t" dur="1s">${text}</t:p></t:body></t:tt>`;
  const { text } = await answering(
    "a.xml",
    page("en", "We open."),
    "Wij gaan elke dag om negen uur open, ook in de vakantie & zo.",
  );
  expect(text).toBe(page("nl", "Wij gaan elke dag om negen uur open,<t:br/>ook in de vakantie &amp; zo."));
});
