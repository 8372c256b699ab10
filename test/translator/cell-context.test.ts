import { expect, test } from "vitest";
import { openDocument } from "../office/open-documents.js";
import { extract } from "../support/translate.js";

async function labelsIn(name, bytes) {
  const { segments } = await extract(name, Buffer.from(bytes));
  return segments.map(({ text, context: { column, row } = {} }) =>
    [text, column, row].filter(Boolean).join(" / "),
  );
}

const odfRow = (...texts) =>
  `<table:table-row>${texts.map((text) => `<table:table-cell><text:p>${text}</text:p></table:table-cell>`).join("")}</table:table-row>`;

const TABLES = {
  "a.md": () => "| Gate | Notes | State |\n| - | - | - |\n| North | | Open |\n\nAfter",
  "a.html": () =>
    "<table><tr><th>Gate<th>Notes<th>State<tr><td>North<td><td><p>Open</p></td></tr></table><p>After</p>",
  "a.odt": () =>
    openDocument(
      "text",
      `<table:table><table:table-header-rows>${odfRow("Gate", "Notes", "State")}</table:table-header-rows>${odfRow("North", "", "Open")}</table:table><text:p>After</text:p>`,
    ),
};

test.each(Object.keys(TABLES))("a cell of %s has its column's header and its row's label", async (name) => {
  expect(await labelsIn(name, await TABLES[name]())).toEqual([
    "Gate",
    "Notes",
    "State",
    "North / Gate",
    "Open / State / North",
    "After",
  ]);
});

test("cells that span rows or columns do not move the headers of the others", async () => {
  const page = `<table>
    <thead><tr><td colspan="2"></td><th>State</th></tr></thead>
    <tr><th rowspan="2">Harbour</th><th>North</th><td>Open</td></tr>
    <tr><th>South</th><td>Shut</td></tr>
  </table>`;
  expect((await labelsIn("a.html", page)).filter((labels) => labels.includes("/"))).toEqual([
    "Open / State / North",
    "Shut / State / South",
  ]);
});
