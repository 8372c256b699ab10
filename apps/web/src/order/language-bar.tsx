import { ArrowLeftRight, ChevronDown, Plus, X } from "lucide-react";
import { type MouseEvent, useEffect, useRef, useState } from "react";
import { Button, IconButton } from "../ui/buttons";
import { languageName } from "../wording";
import type { Choices, Choose } from "./choices";
import { LanguageList } from "./language-list";

/** The source, or the place of a target in its list; one past the end adds a target. */
type Slot = "from" | number;

interface LanguageBarProps {
  choices: Choices;
  choose: Choose;
  detected?: string;
  onSwap?(): void;
}

export function LanguageBar({ choices: { from, to }, choose, detected, onSwap }: LanguageBarProps) {
  const [open, setOpen] = useState<Slot>();
  const bar = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLElement>(null);
  const source = from === "auto" ? detected : from;

  useEffect(() => {
    if (open === undefined) return;
    function closeIfOutside({ target }: Event) {
      if (target instanceof Node && !bar.current?.contains(target)) setOpen(undefined);
    }
    const listening = new AbortController();
    for (const type of ["pointerdown", "focusin"]) addEventListener(type, closeIfOutside, listening);
    return () => listening.abort();
  }, [open]);

  const opens = (slot: Slot) => ({
    "aria-haspopup": "listbox" as const,
    "aria-expanded": open === slot,
    onClick({ currentTarget }: MouseEvent<HTMLElement>) {
      opener.current = currentTarget;
      setOpen(open === slot ? undefined : slot);
    },
  });

  function close() {
    setOpen(undefined);
    opener.current?.focus();
  }

  function pick(tag: string) {
    if (open === "from") choose({ from: tag });
    else choose({ to: [...new Set(to.toSpliced(open ?? 0, 1, tag))] });
    close();
  }

  function swap() {
    const [first, ...others] = to;
    if (!source || !first) return;
    choose({ from: first, to: [...new Set([source, ...others])] });
    onSwap?.();
  }

  const sourceName = source ? languageName(source) : "Auto-detect";
  return (
    <div className="language-bar" ref={bar}>
      <div className="row">
        <Button kind="quiet" aria-label={`Translate from: ${sourceName}`} {...opens("from")}>
          {sourceName}
          {from === "auto" && detected && <small>detected</small>}
          <ChevronDown />
        </Button>
      </div>
      <IconButton icon={ArrowLeftRight} label="Swap the languages" disabled={!source} onClick={swap} />
      <div className="row">
        {to.map((tag, place) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the button keeps the focus when its language changes
          <span key={place} className={to.length > 1 ? "target several" : "target"}>
            <Button kind="quiet" aria-label={`Translate into: ${languageName(tag)}`} {...opens(place)}>
              {languageName(tag)}
              {to.length === 1 && <ChevronDown />}
            </Button>
            {to.length > 1 && (
              <IconButton
                icon={X}
                label={`Remove ${languageName(tag)}`}
                onClick={() => choose({ to: to.toSpliced(place, 1) })}
              />
            )}
          </span>
        ))}
        <IconButton icon={Plus} label="Add a target language" {...opens(to.length)} />
      </div>
      {open !== undefined && (
        <LanguageList
          key={open}
          selected={open === "from" ? [from] : to}
          offersDetection={open === "from"}
          onPick={pick}
          onClose={close}
        />
      )}
    </div>
  );
}
