import { findLostSpans, isSlight } from "@isoglot/model";
import { Flag } from "lucide-react";
import type { OutputAddress } from "../api/types";
import { causeOf } from "../problems/word-problem";
import { Button } from "../ui/buttons";
import { counted } from "../wording";
import { TaggedText } from "./chips";
import { discardEdits, type Edit, insistOn, recordEdit } from "./outbox";
import type { Segment } from "./segments";

export function Flags({ segment: { source, warnings = [] }, edit }: { segment: Segment; edit?: Edit }) {
  // What was said of the saved text does not hold for what is being typed.
  const shown = edit && !edit.refusal ? [findLostSpans(source, edit.text) ?? []].flat() : warnings;
  return [...new Map(shown.map((warning) => [causeOf(warning), isSlight(warning)]))].map(
    ([message, isMinor]) => (
      <p key={message} className={isMinor ? "remark" : "remark warning"}>
        {!isMinor && <Flag />}
        {message}
      </p>
    ),
  );
}

const INSISTING = { source: "Keep the original wording", conflict: "Save mine instead", empty: undefined };

export function Refusal({ segment, edit }: { segment: Segment; edit: Edit }) {
  const insisting = edit.doubt && INSISTING[edit.doubt];
  return (
    <p className="remark error" role="alert">
      <span>
        Not saved. {edit.refusal}
        {edit.doubt === "conflict" && segment.translation !== edit.base && (
          <>
            {" "}
            It now reads “
            <bdi>
              <TaggedText text={segment.translation ?? segment.source} />
            </bdi>
            ”.
          </>
        )}
      </span>
      {insisting && (
        <Button kind="quiet" onClick={() => insistOn(edit, segment)}>
          {insisting}
        </Button>
      )}
      <Button kind="quiet" onClick={() => discardEdits(edit, edit.id)}>
        Discard the edit
      </Button>
    </p>
  );
}

interface TwinOfferProps {
  address: OutputAddress;
  segment: Segment;
  twins: readonly Segment[];
  onUsed(): void;
}

/** A twin that has a correction of its own keeps it. */
export function TwinOffer({ address, segment: { translation }, twins, onUsed }: TwinOfferProps) {
  const others = twins.filter(
    (twin) => !twin.edited && twin.origin !== "approved" && twin.translation !== translation,
  );
  if (others.length === 0 || translation === undefined) return null;
  function apply() {
    for (const twin of others) recordEdit(address, twin, translation ?? "", true);
    onUsed();
  }
  return (
    <p className="remark">
      The same text stands in {counted(others.length, "other place")}.
      <Button kind="quiet" onClick={apply}>
        Use this translation there too
      </Button>
    </p>
  );
}
