import { stripTags } from "@isoglot/model";
import { Check, Flag } from "lucide-react";
import { type MouseEvent, memo, useLayoutEffect, useRef } from "react";
import type { OutputAddress } from "../api/types";
import { Button, IconButton } from "../ui/buttons";
import { capitalised, inLanguage } from "../wording";
import { TaggedText } from "./chips";
import { discardEdits, type Edit, recordEdit } from "./outbox";
import type { Segment } from "./segments";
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
  from?: string;
  isLive: boolean;
  search?: RegExp;
  edit?: Edit;
  opening?: Opening;
  onOpen(opening: Opening | undefined): void;
  onStep(id: string, step: 1 | -1): void;
}

const ORIGINS = { provider: "", memory: "From memory", approved: "Approved", existing: "Already translated" };

export const SegmentRow = memo(function SegmentRow(props: SegmentRowProps) {
  const { address, segment, number, from, isLive, search, edit, opening, onOpen, onStep } = props;
  const { id, source, place, role, origin, maxLength, warnings } = segment;
  const text = edit?.text ?? segment.translation;
  const label = `Translation of segment ${number}`;
  const closed = useRef<HTMLButtonElement>(null);
  const isLeaving = useRef(false);
  const length = [...stripTags(text ?? "")].length;

  useLayoutEffect(() => {
    if (!opening && isLeaving.current) closed.current?.focus();
    isLeaving.current = false;
  }, [opening]);

  const approve = () => recordEdit(address, id, text ?? source);

  function onMove(move: Move) {
    if (move === "approve") approve();
    isLeaving.current = move === "leave";
    if (move === "leave") onOpen(undefined);
    else onStep(id, move === "previous" ? -1 : 1);
  }

  function open({ detail, clientX, clientY }: MouseEvent) {
    onOpen({ id, point: detail > 0 ? { left: clientX, top: clientY } : undefined });
  }

  return (
    <div className="segment" data-flagged={warnings && ""} data-open={opening && ""}>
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
            onChange={(changed) => recordEdit(address, id, changed)}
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
        {[...new Set(warnings?.map(({ message }) => message))].map((message) => (
          <p key={message} className="remark warning">
            <Flag />
            {message}
          </p>
        ))}
        {edit?.refusal && (
          <p className="remark error" role="alert">
            Not saved. {edit.refusal}
            <Button kind="quiet" onClick={() => discardEdits(address, id)}>
              Discard the edit
            </Button>
          </p>
        )}
        {(origin === "memory" || origin === "existing") && !edit && (
          <p className="remark">{ORIGINS[origin]}</p>
        )}
      </div>
      <div className="verdict">
        {text !== undefined && (
          <IconButton
            icon={Check}
            label={origin === "approved" ? ORIGINS.approved : `Approve segment ${number} as it is`}
            data-approved={origin === "approved" && !edit ? "" : undefined}
            tabIndex={-1}
            onClick={approve}
          />
        )}
      </div>
    </div>
  );
});
