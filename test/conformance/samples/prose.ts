import { parse as parseCode } from "@babel/parser";
import { parse as parseCsv } from "csv-parse/sync";
import { decodeHTML } from "entities/decode";
import { parse as parseYaml } from "yaml";
import { codeText, htmlText, markdownToHtml, mdxText, xmlText } from "../../prose/readers.js";

const utf8 = (bytes) => new TextDecoder("utf-8", { fatal: true }).decode(bytes);

function markdownText(bytes) {
  const [, frontMatter, ...body] = utf8(bytes).split(/^---$/m);
  return Object.values(parseYaml(frontMatter)).join(" ") + htmlText(markdownToHtml(body.join("---")));
}

/** The text of the cues. A block that is no cue is an error. */
function cueText(source, timing) {
  const cues = source.trim().split(/\r?\n\r?\n/);
  if (cues.length !== 2 || !cues.every((cue) => timing.test(cue))) throw new Error("The cues changed.");
  return cues.map((cue) => cue.replace(timing, "")).join(" ");
}

const tableText = (options) => (bytes) => parseCsv(utf8(bytes), options).flat().join(" ");
const scriptText = (plugins) => (bytes) =>
  codeText(parseCode(utf8(bytes), { sourceType: "module", plugins }));

const PAGE = `<head><title>Opening hours</title></head>
<body><p>The shop <b>opens at nine</b> &amp; closes
  at six.<br/><img src="door.png" alt="Our blue door"/></p><script>let a = "x";</script></body></html>`;
const PAGE_SAYS = ["Opening hours", "opens at nine", "closes at six", "Our blue door"];

const SCRIPT = `"use strict";
import { show } from "./show.js";
show('Your order has shipped', \`It holds \${count} parcels for you\`, "We charged " + total + " to your card");
`;
const SCRIPT_SAYS = ["Your order has shipped", "parcels for you", "to your card"];
const COMPONENT = `export const Hours = ({ name }) => (
  <p className="note wide" title="Opening hours">
    Dear {name}, the shop <b>opens at nine</b> on
    most days.
  </p>
);
`;
const COMPONENT_SAYS = ["Opening hours", "opens at nine", "on most days"];

export const samples = [
  {
    name: "guide.md",
    mime: "text/markdown",
    content: () => `---
title: Opening hours
---

# Visiting the shop

> The shop **opens at nine** and has
> [a small garden](garden.md "See the garden") behind \`door_2\`.

- ![Our blue door](door.png)

| Day | Remark |
| --- | --- |
| Monday | Closed for cleaning |
`,
    says: [
      "Opening hours",
      "Visiting the shop",
      "opens at nine",
      "See the garden",
      "Our blue door",
      "Closed for cleaning",
    ],
    read: markdownText,
  },
  ...[
    ["report.qmd", "text/x-quarto-markdown"],
    ["report.Rmd", "text/x-r-markdown"],
  ].map(([name, mime]) => ({
    name,
    mime,
    content: () => `---
title: Sales this year
---

The shop sold \`r total\` plants in **the spring**.

\`\`\`{r sales, echo=FALSE}
plot(sales)
\`\`\`
`,
    says: ["Sales this year", "The shop sold", "the spring"],
    read: markdownText,
  })),
  {
    name: "guide.mdx",
    mime: "text/mdx",
    content: () => `import { Note } from "./note.js";

## Visiting the shop

<Note title="Opening hours" kind="info">
  The shop <Mark>opens at nine</Mark> for {visitor.name}.
</Note>
`,
    says: ["Visiting the shop", "Opening hours", "opens at nine"],
    read: (bytes) => mdxText(utf8(bytes)),
  },
  {
    name: "page.html",
    mime: "text/html",
    content: () => `<!DOCTYPE html>\n<html lang="en">${PAGE}`,
    says: PAGE_SAYS,
    read: (bytes) => htmlText(utf8(bytes)),
  },
  {
    name: "page.xhtml",
    mime: "application/xhtml+xml",
    content: () => `<?xml version="1.0"?>\n<html xmlns="http://www.w3.org/1999/xhtml">${PAGE}`,
    says: PAGE_SAYS,
    read: (bytes) => xmlText(utf8(bytes)),
  },
  {
    name: "catalog.xml",
    mime: "application/xml",
    content: () => `<?xml version="1.0" encoding="UTF-8"?>
<catalog title='Opening hours'>
  <para>The shop <emphasis>opens at nine</emphasis> &amp; closes at six.</para>
  <note><![CDATA[Bring your card]]></note>
</catalog>
`,
    says: ["Opening hours", "opens at nine", "Bring your card"],
    read: (bytes) => xmlText(utf8(bytes)),
  },
  {
    name: "order.mmd",
    mime: "text/vnd.mermaid",
    content: () => 'flowchart LR\n  a[Take the order] -->|when paid| b("Pack the parcel")\n',
    says: ["Take the order", "when paid", "Pack the parcel"],
    read(bytes) {
      const label = '("[^"\n]*"|[\\w ]+)';
      const pattern = new RegExp(`^flowchart LR\n  a\\[${label}\\] -->\\|${label}\\| b\\(${label}\\)\n$`);
      const [, ...labels] = pattern.exec(utf8(bytes));
      return decodeHTML(
        labels.join(" ").replace(/#(\d+);|#(\w+);/g, (_, code, name) => `&${name ?? `#${code}`};`),
      );
    },
  },
  {
    name: "film.srt",
    mime: "application/x-subrip",
    content: () =>
      "1\r\n00:00:01,000 --> 00:00:03,000\r\nThe shop <i>opens at nine</i>\r\non most days.\r\n\r\n" +
      "2\r\n00:00:04,000 --> 00:00:06,000\r\n- Bring your card\r\n- I always do\r\n",
    says: ["opens at nine", "Bring your card", "I always do"],
    read: (bytes) => cueText(utf8(bytes), /^\d\r\n[\d:,]+ --> [\d:,]+\r\n/),
  },
  {
    name: "film.vtt",
    mime: "text/vtt",
    content: () =>
      "WEBVTT\n\n00:01.000 --> 00:03.000\n<v Clerk>The shop <i>opens at nine</i>\non most days.\n\n" +
      "00:04.000 --> 00:06.000\nBring your card &amp; a bag\n",
    says: ["opens at nine", "Bring your card"],
    read: (bytes) => htmlText(cueText(utf8(bytes).replace("WEBVTT", ""), /^[\d:.]+ --> [\d:.]+\n(?!.*-->)/s)),
  },
  {
    name: "stock.csv",
    mime: "text/csv",
    content: () => 'sku,name,remark\r\nA-1,Garden chair,"Folds flat, dries fast"\r\n',
    says: ["Garden chair", "Folds flat, dries fast"],
    read: tableText({}),
  },
  {
    name: "stock.tsv",
    mime: "text/tab-separated-values",
    content: () => "sku\tname\tremark\nA-1\tGarden chair\tFolds flat, dries fast\n",
    says: ["Garden chair", "Folds flat, dries fast"],
    read: tableText({ delimiter: "\t", quote: false }),
  },
  {
    name: "order.js",
    mime: "text/javascript",
    content: () => SCRIPT,
    says: SCRIPT_SAYS,
    read: scriptText([]),
  },
  {
    name: "order.ts",
    mime: "text/typescript",
    content: () => `${SCRIPT}type State = "not paid";\n`,
    says: SCRIPT_SAYS,
    read: scriptText(["typescript"]),
  },
  {
    name: "hours.jsx",
    mime: "text/jsx",
    content: () => COMPONENT,
    says: COMPONENT_SAYS,
    read: scriptText(["jsx"]),
  },
  {
    name: "hours.tsx",
    mime: "text/tsx",
    content: () => COMPONENT.replace("{ name }", "{ name }: Props"),
    says: COMPONENT_SAYS,
    read: scriptText(["jsx", "typescript"]),
  },
];
