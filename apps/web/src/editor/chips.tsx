import { type InlineToken, parseInline } from "@isoglot/model";
import { Fragment } from "react";

export type Tag = Exclude<InlineToken, { kind: "text" }>;

const TITLES = { open: "Start of formatting", close: "End of formatting", atom: "Fixed item" };

export const chipOf = ({ kind, id }: Tag) => ({ className: `chip ${kind}`, title: `${TITLES[kind]} ${id}` });

function highlighted(text: string, search: RegExp | undefined) {
  if (!search) return text;
  // biome-ignore lint/suspicious/noArrayIndexKey: the parts have nothing but their order
  return text.split(search).map((part, index) => (index % 2 ? <mark key={index}>{part}</mark> : part));
}

/** A segment's text, with its tags as chips and what matches the search marked. */
export function TaggedText({ text, search }: { text: string; search?: RegExp }) {
  return parseInline(text).map((token, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: the tokens have nothing but their order
    <Fragment key={index}>
      {token.kind === "text" ? (
        highlighted(token.text, search)
      ) : (
        <span {...chipOf(token)} data-id={token.id} />
      )}
    </Fragment>
  ));
}
