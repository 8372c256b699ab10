import type { ProseSlot } from "@isoglot/model";
import type { SlotWriters } from "../slot-writer.js";

export const PROSE_WRITERS: SlotWriters<ProseSlot> = {};
