import { foldKey } from "@isoglot/model";
import type { Area } from "./area.js";
import { AreaIndex } from "./area-index.js";

/** The texts that a value can be, or be made of. */
export interface Flow {
  inputs: Flow[];
  text?: string;
  area?: Area;
  /** It can be a text that stands nowhere in the workbook, and so cannot be translated to match. */
  computed?: boolean;
  /** It is put together from its inputs. */
  joined?: boolean;
  /** It can hold a wildcard or begin with an operator. */
  patterned?: boolean;
  /** It joins its inputs with these marks between them, as `A1&"|"&B1` does. */
  marks?: string;
  /** It can be such a value. */
  compound?: boolean;
}

/** `match` is equality in which the first side may be a pattern. */
export type Comparison = "equal" | "match" | "order";

export interface Needs {
  /** By folded text, what needs it as it is: "the formula in Sales!B2". */
  kept: Map<string, string>;
  compared: string[];
  /** Compared where a wildcard would be obeyed. */
  matched: string[];
  /** Keys such as "2024|North" that are compared with joined values. They match if translated part by part. */
  compounds: { texts: string[]; marks: string; operands: string[] };
}

interface Demand {
  flows: Flow[];
  reason: string;
}

type TextCell = Area & { text: string };

/** A number, a truth value or anything else that no translation can change. */
export const NO_TEXT: Flow = { inputs: [] };

function isExact({ flows, how }: Demand & { how: Comparison }): boolean {
  if (how === "order" || flows.some(({ computed }) => computed)) return false;
  return how === "equal" || !flows[0]?.patterned;
}

/**
 * Follows text from cells and strings to the places that depend on it. Text that is only compared
 * may be translated alike everywhere. Text that is taken apart, sorted, or compared with something
 * computed has to stay.
 */
export class Dependencies {
  private readonly pattern: RegExp;
  private readonly cells = new AreaIndex<TextCell>();
  private readonly patternCells = new AreaIndex<TextCell>();
  private readonly unadded: (() => void)[] = [];
  private readonly sources = new AreaIndex<Area & { flow: Flow }>();
  private readonly areas = new Map<string, Flow>();
  private readonly expanded = new Set<Flow>();
  private readonly comparisons: (Demand & { how: Comparison })[] = [];
  private readonly inspections: Demand[] = [];
  private readonly conversions: Demand[] = [];

  /** `pattern` finds the texts that a lookup does not take literally. */
  constructor(pattern: RegExp) {
    this.pattern = pattern;
  }

  addText({ sheet, top, left, bottom, right }: Area, text: string): void {
    const cell = { sheet, top, left, bottom, right, text };
    this.cells.add(cell);
    if (this.pattern.test(text)) this.patternCells.add(cell);
  }

  /** `add` calls `addText`. It is called only once something depends on a cell, which in a plain list nothing does. */
  addTextsOnNeed(add: () => void): void {
    this.unadded.push(add);
  }

  /** Says that the cells of an area can take their values from a flow. */
  fill(area: Area, flow: Flow): void {
    if (flow !== NO_TEXT) this.sources.add({ ...area, flow });
  }

  literal(text: string): Flow {
    return { inputs: [], text, patterned: this.pattern.test(text) };
  }

  area(area: Area): Flow {
    const key = [area.sheet, area.top, area.left, area.bottom, area.right].join();
    const flow = this.areas.get(key) ?? { inputs: [], area };
    this.areas.set(key, flow);
    return flow;
  }

  compare(first: Flow, second: Flow, how: Comparison, reason: string): void {
    if (first !== NO_TEXT && second !== NO_TEXT)
      this.comparisons.push({ flows: [first, second], how, reason });
  }

  /** The very letters matter. */
  inspect(flow: Flow, reason: string): void {
    if (flow !== NO_TEXT) this.inspections.push({ flows: [flow], reason });
  }

  /** It is read as a number, which works for text such as "5 March 2024". */
  convert(flow: Flow, reason: string): void {
    if (flow !== NO_TEXT) this.conversions.push({ flows: [flow], reason });
  }

  /** The texts that reach these flows. Call it only once every area has been filled. */
  textsOf(flows: Flow[], seen = new Set<Flow>()): string[] {
    const reached = this.reach(flows, seen);
    const cells = this.cells.find(reached.flatMap(({ area }) => area ?? []));
    return [...new Set([...reached, ...cells].flatMap(({ text }) => text ?? []))];
  }

  solve(): Needs {
    this.spreadDoubts();
    const exact = this.comparisons.filter(isExact);
    const kept = new Map<string, string>();
    this.keep(kept, [...this.inspections, ...this.comparisons.filter((each) => !isExact(each))], /./s);
    this.keep(kept, this.conversions, /\d/);
    // In MONTH(A1&1) even a text without digits is part of a date.
    const seen = new Set<Flow>();
    const built = this.conversions.map(({ flows, reason }) => ({
      flows: this.reach(flows, seen).filter(({ joined }) => joined),
      reason,
    }));
    this.keep(kept, built, /./s);
    const textsOf = (demands: Demand[]) => this.textsOf(demands.flatMap(({ flows }) => flows));
    const matched = textsOf(exact.filter(({ how }) => how === "match"));
    return { kept, compared: textsOf(exact), matched, compounds: this.compoundsOf(exact) };
  }

  private compoundsOf(comparisons: Demand[]): Needs["compounds"] {
    const sides = comparisons.flatMap(({ flows }) => (flows.some(({ compound }) => compound) ? flows : []));
    const joins = this.reach(sides, new Set()).filter(({ marks }) => marks);
    const marks = [...new Set(joins.flatMap((join) => [...(join.marks ?? "")]))].join("");
    return { texts: this.textsOf(sides), marks, operands: this.textsOf(joins) };
  }

  private keep(kept: Needs["kept"], demands: Demand[], which: RegExp): void {
    const seen = new Set<Flow>();
    for (const { flows, reason } of demands) {
      for (const text of this.textsOf(flows, seen)) {
        if (which.test(text) && !kept.has(foldKey(text))) kept.set(foldKey(text), reason);
      }
    }
  }

  /** Without recursion: a chain of formulas can be a million long. */
  private reach(roots: Flow[], seen: Set<Flow>): Flow[] {
    const reached: Flow[] = [];
    const waiting = [...roots];
    for (let flow = waiting.pop(); flow; flow = waiting.pop()) {
      if (seen.has(flow)) continue;
      seen.add(flow);
      reached.push(flow);
      if (flow.area && !this.expanded.has(flow)) {
        this.expanded.add(flow);
        for (const add of this.unadded.splice(0)) add();
        flow.inputs = this.sources.find([flow.area]).map((source) => source.flow);
        flow.patterned = this.patternCells.find([flow.area]).length > 0;
      }
      for (const input of flow.inputs) waiting.push(input);
    }
    return reached;
  }

  /** Whatever can take a computed, patterned or compound value is so itself. */
  private spreadDoubts(): void {
    const reached = this.reach(
      this.comparisons.flatMap(({ flows }) => flows),
      new Set(),
    );
    const users = new Map(reached.map((flow): [Flow, Flow[]] => [flow, []]));
    for (const flow of reached) for (const input of flow.inputs) users.get(input)?.push(flow);
    for (const doubt of ["computed", "patterned", "compound"] as const) {
      const doubted = new Set(reached.filter((flow) => flow[doubt]));
      for (const flow of doubted) {
        flow[doubt] = true;
        for (const user of users.get(flow) ?? []) doubted.add(user);
      }
    }
  }
}
