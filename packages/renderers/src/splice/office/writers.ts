import type { OfficeSlot } from "@isoglot/model";
import type { SlotWriters } from "../slot-writer.js";
import { WORKBOOK_WRITERS } from "../workbook/writers.js";
import { writeDirection } from "./write-direction.js";
import { writeRuns } from "./write-runs.js";
import { writeFontScale, writeTextSize } from "./write-size.js";
import { writeStyleScript } from "./write-style.js";

export const OFFICE_WRITERS: SlotWriters<OfficeSlot> = {
  ...WORKBOOK_WRITERS,
  runs: writeRuns,
  direction: writeDirection,
  "style-script": writeStyleScript,
  "font-scale": writeFontScale,
  "text-size": writeTextSize,
};
