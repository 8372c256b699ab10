import JSZip from "jszip";

/** Pieces that mean something to one parser or another. */
const PIECES = [
  ..."<>&\"'{}[]():;,#*_`|\\/%$=!?-\n\r\t\0\ufeff\u202e😀",
  ...[
    "<!--",
    "]]>",
    "<![CDATA[",
    "&#x0;",
    "&amp",
    "${",
    "{{",
    "-->",
    "```",
    "<g1>",
    "<x1/>",
    "__proto__",
    "-1",
    "1e309",
    "4294967296",
  ],
].map((piece) => Buffer.from(piece));

/** Whole numbers below a limit, the same for the same seed. */
export function randomFrom(seed) {
  let state = seed >>> 0;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

function mutateOnce(bytes, random) {
  const at = random(bytes.length + 1);
  const length = 1 + random(random(2) ? 4 : 80);
  const splice = (removed, ...added) =>
    Buffer.concat([bytes.subarray(0, at), ...added, bytes.subarray(at + removed)]);
  const elsewhere = random(bytes.length + 1);
  const piece = PIECES[random(PIECES.length)];
  const mutations = [
    () => splice(1, Buffer.from([random(256)])),
    () => splice(length),
    () => splice(0, piece),
    () => splice(0, ...Array(random(3000)).fill(piece)),
    () => splice(0, bytes.subarray(elsewhere, elsewhere + length)),
    () => bytes.subarray(0, at),
    // These two leave the syntax whole, and so get past the parser.
    () => replaceMatch(bytes, /\d+/g, ["0", "-1", "99999999999", "1.5", ""][random(5)], random),
    () => replaceMatch(bytes, /<[^<>]+\/>| [\w:]+="[^"]*"|\/\w+/g, "", random),
  ];
  return mutations[random(mutations.length)]();
}

function replaceMatch(bytes, pattern, replacement, random) {
  const matches = [...bytes.toString("latin1").matchAll(pattern)];
  const match = matches[random(matches.length)];
  if (!match) return bytes;
  return Buffer.concat([
    bytes.subarray(0, match.index),
    Buffer.from(replacement),
    bytes.subarray(match.index + match[0].length),
  ]);
}

function mutateBytes(bytes, random) {
  let mutated = bytes;
  for (let count = 1 + random(3); count > 0; count--) mutated = mutateOnce(mutated, random);
  return mutated;
}

/** A zip is mostly damaged inside one of its parts, since its checksums would stop anything else at the door. */
export async function mutate(bytes, random) {
  if (bytes.toString("latin1", 0, 2) !== "PK" || random(8) === 0) return mutateBytes(bytes, random);
  const zip = await JSZip.loadAsync(bytes);
  const parts = Object.values(zip.files).filter(({ dir }) => !dir);
  const part = parts[random(parts.length)];
  if (random(10) === 0) zip.remove(part.name);
  else zip.file(part.name, mutateBytes(await part.async("nodebuffer"), random));
  return zip.generateAsync({ type: "nodebuffer" });
}
