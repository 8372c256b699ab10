import type { IsoglotError } from "@isoglot/model";

export const EXIT = { complete: 0, failed: 1, usage: 2, partial: 3, interrupted: 130 } as const;

export function exitCodeOf({ code }: IsoglotError): number {
  if (code === "cancelled") return EXIT.interrupted;
  return code === "usage" || code === "invalid-setting" || code === "unknown-language"
    ? EXIT.usage
    : EXIT.failed;
}
