import { groupBy } from "@isoglot/model";
import { openPackage } from "../ooxml/office-package.js";
import { surveyWorkbook } from "./survey.js";

/** What each sheet shows, as its rows that are not empty. A number is given as it is stored, and a truth value as 0 or 1. */
export async function readSheetTexts(bytes: Uint8Array): Promise<string[][][]> {
  const { sheets } = surveyWorkbook(await openPackage(bytes), { withValues: true });
  return sheets.map(({ cells }) =>
    [...groupBy(cells, ({ row }) => row).values()]
      .map((row) => {
        const texts: string[] = [];
        for (const { column, string, result } of row) texts[column - 1] = (string ?? result)?.text ?? "";
        return Array.from(texts, (text) => text ?? "");
      })
      .filter((texts) => texts.some((text) => text.trim())),
  );
}
