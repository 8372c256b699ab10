import type { Box } from "@isoglot/model";
import type { BoxIndex } from "@isoglot/page/geometry";
import { centreX, centreY, encloses, grow, heightOf, near, union, widthOf } from "@isoglot/page/geometry";
import type { Character } from "./characters.js";
import type { Line } from "./lines.js";

/** A thin graphic, by its place in the page's list. */
export interface Rule extends Box {
  index: number;
}

/** The rules that belong to lines of text, and so move or go with them. */
export interface ClaimedRules {
  /** Fraction bars and roots, by a character of their formula. */
  inFormula: Map<Character, Rule[]>;
  /** Underlines and strike-throughs. */
  decorations: Map<Line, Rule[]>;
}

/** In ems: how exactly a rule must start and end with its characters. A table's rule does not. */
const FIT = 0.4;
/** An underline may take in the space after its last word. */
const END_FIT = 0.7;

function add<Key>(map: Map<Key, Rule[]>, key: Key, rule: Rule): void {
  map.set(key, [...(map.get(key) ?? []), rule]);
}

export function claimRules(lines: readonly Line[], rules: BoxIndex<Rule>): ClaimedRules {
  const claimed: ClaimedRules = { inFormula: new Map(), decorations: new Map() };
  const taken = new Set<Rule>();
  for (const line of lines) {
    const { size, baseline } = line;
    const reach = grow(union([line, ...(line.marker ?? [])]), size * END_FIT, size * 0.3);
    for (const rule of rules.touching(reach)) {
      if (
        taken.has(rule) ||
        !encloses(reach, rule) ||
        heightOf(rule) > size * 0.16 ||
        widthOf(rule) < size * 0.2
      )
        continue;
      const isOver = (character: Character) =>
        centreX(character) > rule.left && centreX(character) < rule.right;
      const under = line.characters.filter(isOver);
      const marker = line.marker?.filter(isOver) ?? [];
      const span = union([...marker, ...under]);
      const [first] = under;
      if (
        !first ||
        !near(span.left, rule.left, size * FIT) ||
        !near(span.right, rule.right, size * (under.at(-1)?.spaceFollows ? END_FIT : FIT))
      )
        continue;
      const drop = (centreY(rule) - baseline) / size;
      const kind = drop > 0 && drop < 0.3 ? "under" : drop < -0.15 && drop > -0.45 ? "through" : undefined;
      if (under.every(({ kept }) => kept)) {
        if (drop > 0.3 && under.every(({ bottom }) => bottom < rule.top)) continue;
        add(claimed.inFormula, first, rule);
      } else if (kind) {
        for (const character of under) character.line = kind;
        add(claimed.decorations, line, rule);
      } else continue;
      taken.add(rule);
    }
  }
  return claimed;
}
