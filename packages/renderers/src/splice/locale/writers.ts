import type { LocaleSlot } from "@isoglot/model";
import type { SlotWriters } from "../slot-writer.js";

export const LOCALE_WRITERS: SlotWriters<LocaleSlot> = {};
