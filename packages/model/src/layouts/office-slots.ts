export type OfficeSlot = never;
