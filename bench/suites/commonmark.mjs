import { readFileSync } from "node:fs";
import { bytesOn } from "@isoglot/library/internal";
import { mergeSettings } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import { micromark } from "micromark";
import { parseFragment } from "parse5";
import upper from "../../test/support/upper-provider.mjs";
import { corpus } from "../measure.mjs";

const folded = (text) => text.toUpperCase().replace(/\s+/g, " ");

/** An HTML tree without the case of its words. Code, addresses and every element must be as they were. */
function shapeOf({ nodeName, value, data, attrs = [], childNodes = [] }, inCode = false) {
  if (nodeName === "#text") return inCode ? value : folded(value);
  const attributes = attrs.map(({ name, value }) => [
    name,
    /^(alt|title)$/.test(name) ? folded(value) : value,
  ]);
  return [nodeName, data, attributes, childNodes.map((child) => shapeOf(child, nodeName === "code"))];
}

function structureOf(bytes) {
  const html = micromark(bytes, { allowDangerousHtml: true, allowDangerousProtocol: true });
  return JSON.stringify(shapeOf(parseFragment(html)));
}

export default async function* rows() {
  const spec = readFileSync(corpus("markdown", "commonmark-spec.md"), "utf8");
  const examples = [...spec.matchAll(/^`{32} example\n(.*?)^\.$/gms)].map(([, text]) =>
    text.replaceAll("→", "\t"),
  );
  let [kept, changed] = [0, 0];
  await withSession(
    { provider: upper, settings: mergeSettings({ from: "en", memory: false }) },
    async (session) => {
      for (const example of examples) {
        const source = { name: "example.md", bytes: Buffer.from(example) };
        const [{ bytes }] = await bytesOn(session, source, { to: "nl" });
        if (structureOf(bytes) === structureOf(source.bytes)) kept++;
        if (!source.bytes.equals(bytes)) changed++;
      }
    },
  );
  yield {
    figure: "CommonMark examples that keep their HTML when upper-cased",
    ours: `${kept} of ${examples.length}`,
    result: `${changed} had words that changed`,
    target: "all",
    met: kept === examples.length && changed > 0,
  };
}
