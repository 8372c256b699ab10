import type { OfficeSlot } from "@isoglot/model";
import type { SlotWriters } from "../slot-writer.js";

export const OFFICE_WRITERS: SlotWriters<OfficeSlot> = {};
