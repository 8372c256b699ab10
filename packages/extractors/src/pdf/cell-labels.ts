import type { SegmentContext } from "@isoglot/model";
import { findTables, type PageBlock } from "@isoglot/page/blocks";
import { joinLines } from "@isoglot/text";
import { labelsOfCell, TableLabels } from "../text/table-labels.js";

export type CellLabels = Pick<SegmentContext, "column" | "row">;

/** The header of each cell's column and the label of its row. Takes the blocks of one angle. */
export function labelCells(blocks: readonly PageBlock[]): [PageBlock, CellLabels | undefined][] {
  return findTables(blocks).flatMap((places) => {
    const table = new TableLabels();
    return places.map(({ block, ...place }): [PageBlock, CellLabels | undefined] => [
      block,
      labelsOfCell({ table, ...place }, joinLines(block.lines.map(({ text }) => text))),
    ]);
  });
}
