import { repeatsSource, stripTags } from "@isoglot/model";
import { useMutation } from "@tanstack/react-query";
import { Check } from "lucide-react";
import { type MouseEvent, memo, useLayoutEffect, useRef, useState } from "react";
import type { OutputAddress } from "../api/types";
import { refreshJob } from "../jobs/retry";
import { Button, IconButton } from "../ui/buttons";
import { capitalised, inLanguage } from "../wording";
import { TaggedText } from "./chips";
import { type Edit, recordEdit, takeBack } from "./outbox";
import { Flags, Refusal, TwinOffer } from "./segment-remarks";
import type { Segment } from "./segments";
import { FILTERS } from "./select-rows";
import { type Move, TranslationField } from "./translation-field";

/** The segment whose field is open. */
export interface Opening {
  id: string;
  point?: { left: number; top: number };
}

interface SegmentRowProps {
  address: OutputAddress;
  segment: Segment;
  number: number;
  /** All segments with this source, where there are several. */
  twins?: readonly Segment[];
  from?: string;
  isLive: boolean;
  search?: RegExp;
  edit?: Edit;
  opening?: Opening;
  onOpen(opening: Opening | undefined): void;
  onStep(id: string, step: 1 | -1): void;
}

function describeOrigin({ origin, edited }: Segment): string | undefined {
  if (edited) return origin === "approved" ? undefined : "Edited, not approved";
  return (
    origin &&
    {
      provider: undefined,
      memory: "From memory",
      approved: "Approved earlier",
      existing: "Already translated",
    }[origin]
  );
}

/** Whether approving a segment as it is would put the source language into the memory. */
function seemsUntranslated({ source, translation = source, origin, warnings = [] }: Segment): boolean {
  if (origin === "approved") return false;
  return repeatsSource(source, translation) || warnings.some(({ code }) => code === "wrong-language");
}

export const SegmentRow = memo(function SegmentRow(props: SegmentRowProps) {
  const { address, segment, number, twins, from, isLive, search, edit, opening, onOpen, onStep } = props;
  const { id, source, place, role, origin, maxLength } = segment;
  const text = edit?.text ?? segment.translation;
  const label = `Translation of segment ${number}`;
  const closed = useRef<HTMLButtonElement>(null);
  const row = useRef<HTMLDivElement>(null);
  const isLeaving = useRef(false);
  const [isAsking, setAsking] = useState(false);
  const isApproved = origin === "approved" && !edit;
  const origination = edit ? undefined : describeOrigin(segment);
  /** For a button that goes once it has been pressed, and would take the focus with it. */
  const keepFocus = () => row.current?.querySelector<HTMLElement>(".translation .text")?.focus();
  const undoing = useMutation({
    mutationFn: (what: "text" | "approval") => takeBack(address, segment, what),
    async onSuccess() {
      keepFocus();
      await refreshJob(address.job);
    },
  });
  const length = [...stripTags(text ?? source)].length;

  useLayoutEffect(() => {
    if (!opening && isLeaving.current) closed.current?.focus();
    isLeaving.current = false;
  }, [opening]);

  /** Says whether the segment is settled, or has something to ask first. */
  function approve(): boolean {
    if (edit) return !edit.refusal;
    if (seemsUntranslated(segment)) setAsking(true);
    else recordEdit(address, segment, text ?? source, true);
    return !seemsUntranslated(segment);
  }

  function approveAnyway() {
    setAsking(false);
    recordEdit(address, segment, text ?? source, true);
    if (opening) onStep(id, 1);
  }

  function onMove(move: Move) {
    if (move === "approve" && !approve()) return;
    setAsking(false);
    isLeaving.current = move === "leave";
    if (move === "leave") onOpen(undefined);
    else onStep(id, move === "previous" ? -1 : 1);
  }

  function open({ detail, clientX, clientY }: MouseEvent) {
    onOpen({ id, point: detail > 0 ? { left: clientX, top: clientY } : undefined });
  }

  return (
    <div
      ref={row}
      className="segment"
      data-flagged={FILTERS.flagged(segment) ? "" : undefined}
      data-open={opening && ""}
    >
      <div className="about">
        <span className="number">{number}</span>
        <bdi className="clipped" title={place}>
          {capitalised(place ?? "")}
        </bdi>
        {role && <span className="clipped">{role}</span>}
      </div>
      <div className="text original" {...inLanguage(from)}>
        <TaggedText text={source} search={search} />
      </div>
      <div className="translation">
        {opening ? (
          <TranslationField
            source={source}
            text={text ?? source}
            language={address.to}
            label={label}
            point={opening.point}
            onChange={(changed) => recordEdit(address, segment, changed)}
            onMove={onMove}
          />
        ) : (
          <button
            ref={closed}
            type="button"
            className="text"
            aria-description={`Edit: ${label}`}
            onClick={open}
            {...inLanguage(text === undefined ? "en" : address.to)}
          >
            {text !== undefined && <TaggedText text={text} search={search} />}
            {text === undefined && isLive && (
              <span className="coming" role="img" aria-label="Being translated" />
            )}
            {text === undefined && !isLive && <span className="faint">Left as in the original</span>}
          </button>
        )}
        {opening && maxLength !== undefined && (
          <p className={length > maxLength ? "remark warning" : "remark"}>
            {length} of about {maxLength} characters that fit
          </p>
        )}
        {isAsking && !edit && (
          <p className="remark error" role="alert">
            This does not seem to be translated. Approved, it would be used from now on.
            <Button kind="quiet" onClick={approveAnyway}>
              Approve it anyway
            </Button>
          </p>
        )}
        {edit?.refusal && <Refusal segment={segment} edit={edit} />}
        <Flags segment={segment} edit={edit} />
        {twins && isApproved && segment.edited && (
          <TwinOffer {...{ address, segment, twins }} onUsed={keepFocus} />
        )}
        {origination && <p className="remark">{origination}</p>}
        {opening && (segment.edited || origin === "approved") && (
          <p className="remark undo">
            <Button kind="quiet" busy={undoing.isPending} onClick={() => undoing.mutate("text")}>
              Back to the machine’s text
            </Button>
            {isApproved && (
              <Button kind="quiet" onClick={() => undoing.mutate("approval")}>
                Un-approve
              </Button>
            )}
          </p>
        )}
      </div>
      <div className="verdict">
        {text !== undefined && (
          <IconButton
            icon={Check}
            label={
              isApproved ? `Approved. Un-approve segment ${number}` : `Approve segment ${number} as it is`
            }
            data-approved={isApproved ? "" : undefined}
            tabIndex={-1}
            onClick={() => (isApproved ? undoing.mutate("approval") : approve())}
          />
        )}
      </div>
    </div>
  );
});
