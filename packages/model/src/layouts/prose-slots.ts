export type ProseSlot = never;
