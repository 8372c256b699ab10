import type { PdfBox } from "@isoglot/model";

const BAND_HEIGHT = 16;
/** No page is higher (ISO 32000-1, annex C), though a stray coordinate can be anything. */
const FARTHEST = 14_400;

const bandOf = (y: number) => Math.floor(Math.max(-FARTHEST, Math.min(y, FARTHEST)) / BAND_HEIGHT);

/** Finds boxes by place, so that a dense table or a map does not compare everything with everything. */
export class BoxIndex<Item extends PdfBox> {
  private readonly bands = new Map<number, Item[]>();

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  /** An item may widen afterwards. */
  add(item: Item): void {
    for (let band = bandOf(item.top); band <= bandOf(item.bottom); band++) {
      const items = this.bands.get(band);
      if (items) items.push(item);
      else this.bands.set(band, [item]);
    }
  }

  touching({ left, top, right, bottom }: PdfBox): Item[] {
    const found = new Set<Item>();
    for (let band = bandOf(top); band <= bandOf(bottom); band++) {
      for (const item of this.bands.get(band) ?? []) {
        if (item.left <= right && item.right >= left && item.top <= bottom && item.bottom >= top)
          found.add(item);
      }
    }
    return [...found];
  }
}
