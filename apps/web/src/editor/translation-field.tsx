import "prosemirror-view/style/prosemirror.css";
import { parseInline, stripTags } from "@isoglot/model";
import { history, redo, undo } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import { type Command, EditorState, Selection, TextSelection } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import { useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { inLanguage } from "../wording";
import { chipOf, type Tag } from "./chips";
import { applyKeepingTags, documentOf, placeTag, stepOverChip, textOf } from "./tagged-document";

/** What a key asks of the list around the field. */
export type Move = "next" | "previous" | "approve" | "leave";

interface TranslationFieldProps {
  source: string;
  text: string;
  language: string;
  label: string;
  /** Where the click was that opened the field. */
  point?: { left: number; top: number };
  onChange(text: string): void;
  onMove(move: Move): void;
}

const tagsOf = (source: string) =>
  parseInline(source).filter((token): token is Tag => token.kind === "open" || token.kind === "atom");

function keysOf(source: string, onMove: (move: Move) => void): Record<string, Command> {
  const moving = (move: Move) => () => {
    onMove(move);
    return true;
  };
  const inserting =
    (text: string): Command =>
    (state, dispatch) => {
      dispatch?.(state.tr.insertText(text));
      return true;
    };
  return {
    ...Object.fromEntries(
      tagsOf(source).flatMap((tag) => (tag.id < 10 ? [[`Mod-${tag.id}`, placeTag(tag)]] : [])),
    ),
    Enter: moving("next"),
    "Mod-Enter": moving("approve"),
    "Shift-Enter": inserting("\n"),
    Escape: moving("leave"),
    ArrowDown: (_state, _dispatch, view) => !!view?.endOfTextblock("down") && moving("next")(),
    ArrowUp: (_state, _dispatch, view) => !!view?.endOfTextblock("up") && moving("previous")(),
    Backspace: stepOverChip(-1),
    Delete: stepOverChip(1),
    "Mod-a": (state, dispatch) => {
      dispatch?.(state.tr.setSelection(TextSelection.create(state.doc, 0, state.doc.content.size)));
      return true;
    },
    "Mod-z": undo,
    "Mod-y": redo,
    "Mod-Shift-z": redo,
  };
}

export function TranslationField(props: TranslationFieldProps) {
  const { source, text } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const [objection, setObjection] = useState<string>();
  const onChange = useEffectEvent(props.onChange);
  const onMove = useEffectEvent(props.onMove);

  const open = useEffectEvent(() => {
    const doc = documentOf(text);
    const plugins = [history(), keymap(keysOf(source, (move) => onMove(move)))];
    const editor: EditorView = new EditorView(host.current, {
      state: EditorState.create({ doc, plugins, selection: Selection.atEnd(doc) }),
      attributes: {
        role: "textbox",
        "aria-label": props.label,
        class: "text",
        ...inLanguage(props.language),
      },
      handlePaste(_view, { clipboardData }) {
        const pasted = stripTags(clipboardData?.getData("text/plain") ?? "").replace(/\r\n?/g, "\n");
        if (pasted) editor.dispatch(editor.state.tr.insertText(pasted));
        return true;
      },
      dispatchTransaction(change) {
        const next = applyKeepingTags(editor.state, change);
        if (typeof next === "string") return setObjection(next);
        const isEdit = !next.doc.eq(editor.state.doc);
        editor.updateState(next);
        if (!isEdit) return;
        setObjection(undefined);
        onChange(textOf(next.doc));
      },
    });
    const clicked = props.point && editor.posAtCoords(props.point);
    if (clicked) editor.dispatch(editor.state.tr.setSelection(TextSelection.create(doc, clicked.pos)));
    editor.focus();
    return editor;
  });

  useLayoutEffect(() => {
    const editor = open();
    view.current = editor;
    return () => editor.destroy();
  }, []);

  // The machine's translation may arrive while the field is open, or an edit be discarded.
  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || textOf(editor.state.doc) === text) return;
    const doc = documentOf(text);
    // Someone who has selected everything is about to type over it.
    const { from, to, empty } = editor.state.selection;
    const wasAll = !empty && to - from === editor.state.doc.content.size;
    const selection = wasAll ? TextSelection.create(doc, 0, doc.content.size) : Selection.atEnd(doc);
    editor.updateState(EditorState.create({ doc, plugins: editor.state.plugins, selection }));
  }, [text]);

  function place(tag: Tag) {
    const editor = view.current;
    if (!editor) return;
    placeTag(tag)(editor.state, editor.dispatch);
    editor.focus();
  }

  const tags = tagsOf(source);
  return (
    <>
      <div ref={host} />
      {objection && (
        <p className="remark error" role="alert">
          {objection}
        </p>
      )}
      {tags.length > 0 && (
        <div className="tag-tools">
          Move a tag to the selection:
          {tags.map((tag) => (
            <button
              type="button"
              key={tag.id}
              aria-label={`Move tag ${tag.id} to the selection`}
              title={tag.id < 10 ? `Ctrl or ⌘ + ${tag.id}` : undefined}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => place(tag)}
            >
              <span className={chipOf(tag).className} data-id={tag.id} />
              {tag.kind === "open" && <span className="chip close" data-id={tag.id} />}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
