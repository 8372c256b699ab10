import { getHeapStatistics, setFlagsFromString } from "node:v8";

/** V8 lets the heap grow to four times what is in use, which for a large workbook is most of the peak. */
const GROWTH_PERCENT = 40;
/** Below this, collecting over and over saves little memory and costs much time. */
const FREE_HEAP_BYTES = 128 * 2 ** 20;
const WATCH_MS = 200;

export function limitHeapGrowth(percent = GROWTH_PERCENT): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** For a run over many files. Other processes read the large ones, so this one is free to watch its heap. */
export async function tuneForManyFiles(): Promise<void> {
  const { OPTIMISE_LATER } = await import("@isoglot/platform/v8-flags");
  for (const flag of OPTIMISE_LATER) setFlagsFromString(flag);
  const adjust = () => {
    const room = FREE_HEAP_BYTES / getHeapStatistics().used_heap_size - 1;
    limitHeapGrowth(Math.max(GROWTH_PERCENT, Math.round(100 * room)));
  };
  adjust();
  setInterval(adjust, WATCH_MS).unref();
}
