import { IsoglotError } from "@isoglot/model";

/** The tokens that a run may still spend. A request holds its estimate until its real cost is known. */
export class Budget {
  readonly limit: number;
  private spent = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  allows(tokens: number): boolean {
    return this.spent + tokens <= this.limit;
  }

  /** As `hold`, for a request that cannot be left out. It throws where the budget has no room for it. */
  require(estimate: number): (used: number) => void {
    if (this.allows(estimate)) return this.hold(estimate);
    throw new IsoglotError("budget-reached", `The budget of ${this.limit} tokens is spent.`);
  }

  /** Counts an estimate now. The result replaces it with what was really used. */
  hold(estimate: number): (used: number) => void {
    this.spent += estimate;
    return (used) => {
      this.spent += used - estimate;
    };
  }
}
