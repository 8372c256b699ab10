import type { RemoteServices, Warning } from "@isoglot/model";
import type { Answers, Doubt } from "./page.js";

/** In characters, on each side of the break. */
const QUOTED = 30;

const keyOf = ({ before, after }: Doubt) => `${before}\n${after}`;

/** Asks an LLM, if the run has one. Where there are answers, `findBlocks` is called again with them. */
export async function settleDoubts(
  doubts: readonly Doubt[],
  services: RemoteServices,
): Promise<Answers | undefined> {
  const distinct = [...new Map(doubts.map((doubt) => [keyOf(doubt), doubt])).values()];
  const replies = distinct.length > 0 ? await services.settleJoins(distinct) : undefined;
  if (!replies) return undefined;
  const known = new Map(distinct.map((doubt, index) => [keyOf(doubt), replies[index]]));
  return (doubt) => known.get(keyOf(doubt));
}

/** One warning for the doubts that are left on a page. The caller names the place. */
export function describeDoubts(doubts: readonly Doubt[]): Warning[] {
  const [first] = doubts;
  if (!first) return [];
  const before = first.before.length > QUOTED ? `…${first.before.slice(-QUOTED)}` : first.before;
  const after = first.after.length > QUOTED ? `${first.after.slice(0, QUOTED)}…` : first.after;
  const others = doubts.length > 1 ? ` The same goes for ${doubts.length - 1} more here.` : "";
  const message = `The lines "${before}" and "${after}" were translated apart, and may belong together.${others}`;
  return [{ code: "lines-apart", message }];
}
