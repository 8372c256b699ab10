export type LocaleSlot = never;
