import { defaultRangeExtractor, type Range, useWindowVirtualizer } from "@tanstack/react-virtual";
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import type { OutputAddress } from "../api/types";
import { type Edits, editKey } from "./outbox";
import { type Opening, SegmentRow } from "./segment-row";
import type { Segment } from "./segments";
import type { Row } from "./select-rows";

const USUAL_HEIGHT = 72;

interface SegmentListProps {
  address: OutputAddress;
  rows: readonly Row[];
  edits: Edits;
  /** By source, where several segments have it. */
  twins: ReadonlyMap<string, readonly Segment[]>;
  from?: string;
  isLive: boolean;
  search?: RegExp;
  opening?: Opening;
  onOpen(opening: Opening | undefined): void;
}

/** Only the rows near the screen exist, and the one that is being edited. */
export function SegmentList({ rows, edits, twins, opening, ...shared }: SegmentListProps) {
  const { address, onOpen } = shared;
  const list = useRef<HTMLOListElement>(null);
  const latestRows = useRef(rows);
  const [top, setTop] = useState(0);
  const openIndex = useMemo(
    () => rows.findIndex(({ segment }) => segment.id === opening?.id),
    [rows, opening],
  );

  useLayoutEffect(() => {
    latestRows.current = rows;
    setTop(Math.round((list.current?.getBoundingClientRect().top ?? 0) + scrollY));
  });

  const virtual = useWindowVirtualizer({
    count: rows.length,
    estimateSize: () => USUAL_HEIGHT,
    overscan: 6,
    scrollMargin: top,
    getItemKey: useCallback((index: number) => rows[index]?.segment.id ?? index, [rows]),
    rangeExtractor: useCallback(
      (range: Range) => {
        const near = defaultRangeExtractor(range);
        return openIndex < 0 || near.includes(openIndex) ? near : [...near, openIndex].sort((a, b) => a - b);
      },
      [openIndex],
    ),
  });

  // The open row stays in sight, also when flagged rows move ahead of it.
  useEffect(() => {
    list.current?.querySelector(`[data-index="${openIndex}"]`)?.scrollIntoView({ block: "nearest" });
  }, [openIndex]);

  const onStep = useCallback(
    (id: string, step: 1 | -1) => {
      const index = latestRows.current.findIndex(({ segment }) => segment.id === id);
      const neighbour = latestRows.current[index + step];
      if (neighbour) onOpen({ id: neighbour.segment.id });
    },
    [onOpen],
  );

  return (
    <ol ref={list} className="segments" aria-label="Segments" style={{ height: virtual.getTotalSize() }}>
      {virtual.getVirtualItems().map(({ key, index, start }) => {
        const row = rows[index];
        return (
          row && (
            <li
              key={key}
              ref={virtual.measureElement}
              data-index={index}
              aria-posinset={index + 1}
              aria-setsize={rows.length}
              style={{ top: start - top }}
            >
              <SegmentRow
                {...shared}
                {...row}
                twins={twins.get(row.segment.source)}
                edit={edits.get(editKey(address, row.segment.id))}
                opening={index === openIndex ? opening : undefined}
                onStep={onStep}
              />
            </li>
          )
        );
      })}
    </ol>
  );
}
