import type { Warning, WarningCode } from "@isoglot/model";
import type { Session } from "../session.js";

/** These are about the machine, not about a page. */
const MISSING_PACKS: ReadonlySet<WarningCode> = new Set(["ocr-fallback", "hyphenation-missing"]);

const told = new WeakMap<Session, Set<WarningCode>>();

/** That a pack cannot be had is said once in a session, with no place. */
export function sayOnce(session: Session, warnings: readonly Warning[]): Warning[] {
  const said = told.get(session) ?? new Set();
  told.set(session, said);
  return warnings.flatMap((warning) => {
    if (!MISSING_PACKS.has(warning.code)) return warning;
    if (said.has(warning.code)) return [];
    said.add(warning.code);
    const { place: _, ...anywhere } = warning;
    return anywhere;
  });
}
