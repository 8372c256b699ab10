import { FileX, SearchX } from "lucide-react";
import { useCallback, useDeferredValue, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type { OutputAddress, SegmentPage } from "../api/types";
import { PageDock } from "../compare/page-dock";
import type { Spot, Viewed } from "../compare/pointing";
import { useStore } from "../store";
import { Button } from "../ui/buttons";
import { Checkbox, SearchField, Segmented } from "../ui/fields";
import { Empty, Waiting } from "../ui/states";
import { capitalised, formatNumber, languageName } from "../wording";
import { editsOf, outbox } from "./outbox";
import { SaveState } from "./save-state";
import { SegmentList } from "./segment-list";
import type { Opening } from "./segment-row";
import { type Segment, useLatestSegments } from "./segments";
import { FILTERS, type Filter, searchPattern, selectRows } from "./select-rows";

const NONE: ReadonlySet<string> = new Set();

/** A segment keeps its place at the top after its flag is cleared, so that nothing jumps while it is edited. */
function useEverFlagged(segments: readonly Segment[], address: OutputAddress): ReadonlySet<string> {
  const [refused] = useState(() => editsOf(outbox.get(), address).filter(({ refusal }) => refusal));
  const flagged = useRef(new Set(refused.map(({ id }) => id)));
  return useMemo(() => {
    flagged.current = new Set([...flagged.current, ...segments.filter(FILTERS.flagged).map(({ id }) => id)]);
    return flagged.current;
  }, [segments]);
}

interface EditorProps {
  viewed: Viewed;
  page: SegmentPage;
  isLive: boolean;
  /** What a link asks to be shown. `onShown` is called once it is. */
  wanted?: Spot;
  onShown(): void;
}

function twinsOf(segments: readonly Segment[]): Map<string, Segment[]> {
  return new Map([...Map.groupBy(segments, ({ source }) => source)].filter(([, all]) => all.length > 1));
}

function Segments({ viewed, page, isLive, wanted, onShown }: EditorProps) {
  const { address } = viewed;
  const { segments, from } = useLatestSegments(address) ?? page;
  // Read beside the segments: a saved edit must leave the one and enter the other in the same rendering.
  const edits = useStore(outbox);
  const twins = useMemo(() => twinsOf(segments), [segments]);
  const [looking, setLooking] = useState<Spot>();
  const [choice, setChoice] = useState({ filter: "all" as Filter, typed: "", isFlaggedFirst: true });
  const [opening, setOpening] = useState<Opening>();
  const [kept, setKept] = useState(NONE);
  const { filter, typed, isFlaggedFirst } = useDeferredValue(choice);
  const search = useMemo(() => searchPattern(typed), [typed]);
  const flagged = useEverFlagged(segments, address);
  const first = isFlaggedFirst ? flagged : NONE;
  const rows = useMemo(
    () => selectRows(segments, { filter, search, kept, first }),
    [segments, filter, search, kept, first],
  );
  const counts = useMemo(
    () =>
      Object.entries(FILTERS).map(
        ([name, passes]) => [name as Filter, segments.filter(passes).length] as const,
      ),
    [segments],
  );
  const top = useRef<HTMLDivElement>(null);

  function change(changes: Partial<typeof choice>) {
    setChoice({ ...choice, ...changes });
    setOpening(undefined);
    setKept(NONE);
    if ((top.current?.getBoundingClientRect().top ?? 0) < 0) top.current?.scrollIntoView();
  }

  const isNarrowed = filter !== "all" || search !== undefined;
  const onOpen = useCallback(
    (next: Opening | undefined) => {
      setOpening(next);
      if (next) setLooking({ segment: next.id });
      if (next && isNarrowed) setKept((known) => new Set(known).add(next.id));
    },
    [isNarrowed],
  );

  const openById = useCallback((id: string) => onOpen({ id }), [onOpen]);

  const show = useEffectEvent((spot: Spot) => {
    const isThere = ({ id, place }: Segment) => (spot.segment ? id === spot.segment : place === spot.place);
    const id = segments.find(isThere)?.id;
    if (id) onOpen({ id });
    if (!spot.segment || !id) setLooking({ place: spot.place });
    onShown();
  });
  useEffect(() => wanted && show(wanted), [wanted]);

  const filters = counts.map(([name, count]) => {
    const label = (
      <>
        {capitalised(name)}{" "}
        <span className={name === "flagged" && count > 0 ? "count warning" : "count"}>
          {formatNumber(count)}
        </span>
      </>
    );
    return [name, label] as const;
  });

  return (
    <div className="card editor" ref={top}>
      <div className="editor-head">
        <div className="editor-tools">
          <SearchField
            label="Search the segments"
            value={choice.typed}
            onChange={(text) => change({ typed: text })}
          />
          <Segmented
            label="Show"
            choices={filters}
            value={choice.filter}
            onChange={(name) => change({ filter: name })}
          />
          {flagged.size > 0 && (
            <Checkbox
              label="Flagged first"
              checked={choice.isFlaggedFirst}
              onChange={(checked) => change({ isFlaggedFirst: checked })}
            />
          )}
          <SaveState
            address={address}
            hasEdits={counts.some(([name, count]) => name === "edited" && count > 0)}
          />
        </div>
        <div className="segment eyebrow" aria-hidden>
          <span>Place</span>
          <span>{from ? languageName(from) : "Original"}</span>
          <span>{languageName(address.to)}</span>
        </div>
      </div>
      {rows.length > 0 ? (
        <SegmentList {...{ address, rows, edits, twins, from, isLive, search, opening, onOpen }} />
      ) : (
        <Empty icon={SearchX} title={search ? "No segment matches" : `No segment is ${filter}`}>
          <Button onClick={() => change({ filter: "all", typed: "" })}>Show all segments</Button>
        </Empty>
      )}
      <footer className="shortcuts">
        <span>
          <kbd>Enter</kbd> next
        </span>
        <span>
          <kbd>Ctrl</kbd> <kbd>Enter</kbd> approve
        </span>
        <span>
          <kbd>Shift</kbd> <kbd>Enter</kbd> line break
        </span>
        <span>
          <kbd>Ctrl</kbd> <kbd>1</kbd>–<kbd>9</kbd> move a tag
        </span>
        <span>
          <kbd>Esc</kbd> leave
        </span>
      </footer>
      {looking && <PageDock viewed={viewed} spot={looking} onChoose={openById} />}
    </div>
  );
}

export default function Editor(props: EditorProps) {
  const { page, isLive } = props;
  if (page.total > 0) return <Segments {...props} />;
  if (isLive) return <Waiting>The text appears here as soon as the file has been read.</Waiting>;
  return (
    <Empty icon={FileX} title={page.mime ? "The file holds no text to translate" : "The file was not read"} />
  );
}
