import { buildDeck, bullets, PPTX, run, shape, table, title } from "../../office/decks.js";
import { readPackage } from "../../office/ooxml.js";

const slides = [
  title("Opening hours") + bullets(run("The shop opens ") + run("at nine", 'b="1"')),
  table([["Bring your card", "Type &lt;g1&gt; to start"]], [60, 60, 400, 40]) +
    shape("Closed on Sunday", { box: [60, 300, 160, 30] }),
];

const kind = (name) => PPTX.replace(/presentation$/, name);

const VARIANTS = [
  ["pptx", PPTX, `${PPTX}.main+xml`],
  ["potx", kind("template"), kind("template.main+xml")],
  ["ppsx", kind("slideshow"), kind("slideshow.main+xml")],
  [
    "pptm",
    "application/vnd.ms-powerpoint.presentation.macroEnabled.12",
    "application/vnd.ms-powerpoint.presentation.macroEnabled.main+xml",
  ],
];

export const samples = VARIANTS.map(([extension, mime, mainType]) => ({
  name: `hours.${extension}`,
  mime,
  content: () => buildDeck(slides, { mainType }),
  says: ["Opening hours", "The shop opens", "at nine", "Bring your card", "Closed on Sunday"],
  read: readPackage,
}));
