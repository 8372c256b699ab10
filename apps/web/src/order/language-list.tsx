import { Check, Search } from "lucide-react";
import { type KeyboardEvent, useEffect, useId, useMemo, useRef, useState } from "react";
import { useLanguages } from "../api/queries";
import { searchLanguages } from "./search-languages";

const DETECT = { tag: "auto", name: "Auto-detect", nativeName: "" };

interface LanguageListProps {
  selected: readonly string[];
  offersDetection: boolean;
  onPick(tag: string): void;
  onClose(): void;
}

export function LanguageList({ selected, offersDetection, onPick, onClose }: LanguageListProps) {
  const [search, setSearch] = useState("");
  const [active, setActive] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const id = useId();
  const known = useLanguages();
  const languages = useMemo(() => {
    const inUse = selected.filter((tag) => tag !== DETECT.tag);
    return [...(offersDetection && !search ? [DETECT] : []), ...searchLanguages(known, search, inUse)];
  }, [known, search, selected, offersDetection]);

  useEffect(() => input.current?.focus(), []);
  useEffect(() => {
    list.current?.children[active]?.scrollIntoView({ block: "nearest" });
  }, [active]);

  function onKeyDown(event: KeyboardEvent) {
    const columns = list.current ? getComputedStyle(list.current).gridTemplateColumns.split(" ").length : 1;
    const sideways = columns > 1 ? 1 : 0;
    const step = { ArrowDown: columns, ArrowUp: -columns, ArrowRight: sideways, ArrowLeft: -sideways }[
      event.key
    ];
    const language = languages[active];
    if (step) setActive(Math.max(Math.min(active + step, languages.length - 1), 0));
    else if (event.key === "Escape") onClose();
    else if (event.key !== "Enter") return;
    else if (language) onPick(language.tag);
    event.preventDefault();
  }

  return (
    <div className="language-list">
      <label className="search">
        <Search />
        <input
          ref={input}
          role="combobox"
          aria-label="Search languages"
          aria-expanded
          aria-controls={id}
          aria-activedescendant={`${id}-${active}`}
          placeholder="Search by name or code"
          autoComplete="off"
          spellCheck={false}
          value={search}
          onKeyDown={onKeyDown}
          onChange={(event) => {
            setSearch(event.target.value);
            setActive(0);
          }}
        />
      </label>
      <div
        ref={list}
        id={id}
        role="listbox"
        aria-label="Languages"
        tabIndex={-1}
        className={search && "found"}
      >
        {languages.map(({ tag, name, nativeName }, index) => (
          <button
            type="button"
            key={tag}
            id={`${id}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={selected.includes(tag)}
            data-active={index === active || undefined}
            onClick={() => onPick(tag)}
          >
            {name}
            <bdi lang={tag}>{nativeName === name ? "" : nativeName}</bdi>
            {selected.includes(tag) && <Check />}
          </button>
        ))}
      </div>
      {languages.length === 0 && (
        <p className="muted">No language has that name. A code such as de-CH works too.</p>
      )}
    </div>
  );
}
