import { drawPicture } from "./draw.mjs";

const TITLES = [
  "Quarterly results",
  "Plan for the new season",
  "Why customers stay",
  "Safety comes first",
  "Roadmap and budget",
];
const POINTS = [
  "Revenue grew in every region",
  "Two offices opened in spring",
  "Delivery takes four days on average",
  "Most visitors arrive by train",
  "Support answers within one hour",
  "Prices stay fixed until October",
  "Half of our energy comes from wind",
];
const BUTTONS = [
  "Sign up",
  "Learn more",
  "Buy now",
  "Contact us",
  "Download",
  "Cancel",
  "Next",
  "Try it free",
  "OK",
  "Save",
];
const BANNERS = [
  "Free shipping on all orders this week",
  "Registration closes on Friday",
  "LIMITED OFFER FOR MEMBERS",
];
const DEEP = ["#1d4ed8", "#b91c1c", "#047857", "#7c3aed", "#ea580c", "#0e7490", "#be185d", "#334155"];
const BRIGHT = ["#fde047", "#a7f3d0", "#fecaca"];
const FAMILIES = ["Arimo", "Carlito", "Caladea", "Tinos"];

/** A slide with a title band, bullets, buttons and a banner, and its words. The same seed gives the same slide. */
export async function makeSlide(seed) {
  let state = seed * 7919 + 17;
  const pick = (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
  const family = pick(FAMILIES);
  const [ground, ink] = pick([
    ["#ffffff", "#1f2937"],
    ["#f1f5f9", "#475569"],
    ["#0f172a", "#e2e8f0"],
  ]);
  const shapes = [
    `<linearGradient id="band"><stop stop-color="${pick(DEEP)}"/><stop offset="1" stop-color="${pick(DEEP)}"/></linearGradient>`,
    `<rect width="1280" height="130" fill="url(#band)"/>`,
    `<rect y="630" width="1280" height="60" fill="${pick(DEEP)}"/>`,
    `<circle cx="1040" cy="300" r="110" fill="${pick(BRIGHT)}"/>`,
  ];
  const texts = [
    { text: pick(TITLES), x: 70, y: 42, size: pick([44, 52, 60]), color: "#fff", bold: true },
    {
      text: pick(BANNERS),
      x: 640,
      y: 660,
      size: pick([18, 22, 28]),
      color: pick(["#fff", ...BRIGHT]),
      centred: true,
    },
    { text: pick(["New", "Best value", "Save 20%"]), x: 1040, y: 300, size: 36, bold: true, centred: true },
  ];
  const size = pick([22, 26, 32]);
  for (let row = 0; row < 4; row++) {
    shapes.push(`<circle cx="80" cy="${190 + row * 62 + 0.42 * size}" r="${size / 6}" fill="${ink}"/>`);
    texts.push({ text: pick(POINTS), x: 102, y: 190 + row * 62, size, color: ink });
  }
  for (let column = 0; column < 4; column++) {
    const [x, isBright] = [70 + column * 250, pick([false, false, true])];
    shapes.push(
      `<rect x="${x}" y="500" width="200" height="56" rx="${pick([4, 12, 28])}" fill="${pick(isBright ? BRIGHT : DEEP)}"/>`,
    );
    const look = { size: pick([16, 20, 24]), color: isBright ? "#111" : "#fff", bold: pick([true, false]) };
    texts.push({ text: pick(BUTTONS), x: x + 100, y: 528, centred: true, ...look });
  }
  const lettered = texts.map((text) => ({ ...text, family }));
  const bytes = await drawPicture({
    width: 1280,
    height: 720,
    ground,
    shapes: shapes.join(""),
    texts: lettered,
  });
  return { bytes, truth: texts.map(({ text }) => text).join("\n") };
}

/** Lower case, without punctuation, and mended where a line's end cuts one. */
export const wordsOf = (text) =>
  text
    .replace(/(?<=\p{L})-\s*\n\s*(?=\p{Ll})/gu, "")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** How many of the true words were read, each reading counting once. */
export function recall(truth, read) {
  const unused = wordsOf(read);
  const wanted = wordsOf(truth);
  const found = wanted.filter((word) => unused.includes(word) && unused.splice(unused.indexOf(word), 1));
  return { found: found.length, total: wanted.length };
}
