import { basename } from "node:path";
import type { Progress } from "@isoglot/model";
import { plain, tell } from "./print.js";

/** Quick work shows no bar at all. */
const FIRST_DRAW_MS = 400;
const REDRAW_MS = 100;
const MOST_LINES = 8;
const BAR_WIDTH = 20;

const VERBS: Record<Progress["stage"], string> = {
  download: "downloading",
  extract: "reading",
  translate: "translating",
  render: "writing",
};

function bar(done: number, total: number): string {
  const share = total > 0 ? Math.min(done / total, 1) : 0;
  const filled = Math.round(share * BAR_WIDTH);
  return `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${String(Math.floor(share * 100)).padStart(3)}%`;
}

/** Live bars on standard error, one for each file and language. Off a terminal it only announces downloads. */
export class ProgressDisplay {
  private readonly lines = new Map<string, string>();
  private readonly downloads = new Set<string | undefined>();
  private readonly started = performance.now();
  private readonly timer = process.stderr.isTTY
    ? setInterval(() => this.draw(), REDRAW_MS).unref()
    : undefined;
  private overall = "";
  private drawn = 0;

  update = ({
    stage,
    done,
    total,
    detail,
    input = "",
    to = "",
  }: Progress & { input?: string; to?: string }): void => {
    if (stage === "download" && !this.downloads.has(detail)) {
      this.downloads.add(detail);
      this.tell(`Fetching the ${detail} pack. This happens once.`);
    }
    if (!this.timer) return;
    if (to) this.lines.delete(`${input}\0`);
    const subject = stage === "download" ? detail : `${basename(input)}${to && ` → ${to}`}`;
    this.lines.set(`${input}\0${to}`, `${bar(done, total)} ${VERBS[stage]} ${subject}`);
  };

  finishFile({ input, to = "" }: { input: string; to?: string }, done: number, total: number): void {
    if (!this.timer) return;
    this.lines.delete(`${input}\0`);
    this.lines.delete(`${input}\0${to}`);
    if (total > 1) this.overall = `${bar(done, total)} ${done} of ${total} files`;
  }

  /** Prints a line that stays, above the bars. */
  tell = (line: string): void => {
    this.erase();
    tell(line);
  };

  stop(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private erase(): void {
    if (this.drawn > 0) process.stderr.write(`\x1b[${this.drawn}F\x1b[J`);
    this.drawn = 0;
  }

  private draw(): void {
    if (performance.now() - this.started < FIRST_DRAW_MS) return;
    const lines = [...[...this.lines.values()].slice(0, MOST_LINES), this.overall].filter(Boolean);
    this.erase();
    // Wrapping is switched off while drawing, so that each line takes exactly one row to erase.
    process.stderr.write(
      `\x1b[?7l${lines.map((line) => `${plain(line).replaceAll("\n", " ")}\n`).join("")}\x1b[?7h`,
    );
    this.drawn = lines.length;
  }
}
