// Splicing for any kind of slot. A whole text file goes through `renderer.ts`, which loads less.
import type { Slot } from "@isoglot/model";
import { writeTwin } from "./bilingual/write-twin.js";
import { CORE_WRITERS } from "./core-writers.js";
import { LOCALE_WRITERS } from "./locale/writers.js";
import { OFFICE_WRITERS } from "./office/writers.js";
import { PROSE_WRITERS } from "./prose/writers.js";
import type { SlotWriters } from "./slot-writer.js";
import { spliceWith } from "./splice-with.js";

export { fillSlots } from "./fill-slots.js";
export { indexTexts, type SpliceTexts } from "./splice-with.js";

export const WRITERS: SlotWriters<Slot> = {
  ...CORE_WRITERS,
  ...PROSE_WRITERS,
  ...LOCALE_WRITERS,
  ...OFFICE_WRITERS,
  twin: writeTwin,
};

export const spliceBytes = spliceWith.bind(undefined, WRITERS);
