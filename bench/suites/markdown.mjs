import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, measure } from "../measure.mjs";

const WORDS = "open close save share print find move copy sort send".split(" ");
const MEGABYTES = 2;
const MOST_PEAK_MB = 300;

/** Every section differs from the others in its words, so that none is translated once for many. */
function section(index, hasTable) {
  const words = [...String(index)].map((digit) => WORDS[digit]).join(" ");
  return `## How to ${words}

You can **${words}** any file with \`tool --run\`, as [the guide](guide.md#part-${index}) explains.
It takes *a moment*, and [the log][log] then shows what was done.

- First ${words} a small file.
- Then ${words} the rest.

${hasTable ? `| Step | Result |\n| ---- | ------ |\n| ${words} | Done |\n` : ""}
\`\`\`sh
tool --run ${index}
\`\`\`

`;
}

export default async function* rows(cwd) {
  // The parser's tables leave more to collect than any other block.
  const documents = { "every 20th section": 20, "every section": 1 };
  for (const [where, step] of Object.entries(documents)) {
    let text = "";
    for (let index = 0; text.length < MEGABYTES * 2 ** 20; index++)
      text += section(index, index % step === 0);
    const name = `manual${step}.md`;
    writeFileSync(join(cwd, name), `${text}[log]: log.md\n`);
    const flags = ["--from", "en", "--to", "de", "--provider", "pseudo"];
    const { peakMb, cpuSeconds } = await measure(process.execPath, [CLI, name, ...flags], { cwd });
    yield {
      figure: `Markdown file of ${MEGABYTES} MB with a table in ${where}`,
      ours: `${peakMb.toFixed(0)} MB, ${cpuSeconds.toFixed(1)} s of CPU`,
      target: `under ${MOST_PEAK_MB} MB`,
      met: peakMb < MOST_PEAK_MB,
    };
  }
}
