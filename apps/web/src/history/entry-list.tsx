import { SearchX } from "lucide-react";
import { useState } from "react";
import type { HistoryEntry } from "../api/types";
import { StatusBadge } from "../jobs/status";
import { Button, CopyButton } from "../ui/buttons";
import { SearchField } from "../ui/fields";
import { FileIcon } from "../ui/file-icon";
import { Empty } from "../ui/states";
import { counted, describeUsage, formatMoment, formatRelative, inLanguage, languagePair } from "../wording";

const PAGE_SIZE = 50;

function Entry({ entry }: { entry: HistoryEntry }) {
  const { type, time, source, result, status, files, model, provider, style, category } = entry;
  const facts = [
    languagePair(entry),
    files > 1 && counted(files, "file"),
    model ?? provider,
    style,
    describeUsage(entry.usage),
    category,
  ];
  return (
    <li>
      <FileIcon name={source} kind={type} />
      <div className="grow">
        <p className="excerpt name" dir="auto">
          {source}
        </p>
        {type === "text" && (
          <p className="excerpt" {...inLanguage(entry.to)}>
            {result}
          </p>
        )}
        <small>
          {facts.filter(Boolean).join(" · ")} · <time title={formatMoment(time)}>{formatRelative(time)}</time>
        </small>
      </div>
      {status === "partial" && <StatusBadge status={status} />}
      {type === "text" && <CopyButton text={result} label="Copy this excerpt of the translation" />}
    </li>
  );
}

export function EntryList({ entries }: { entries: readonly HistoryEntry[] }) {
  const [search, setSearch] = useState("");
  const [shown, setShown] = useState(PAGE_SIZE);
  const wanted = search.trim().toLowerCase();
  const found = entries.filter((entry) =>
    [entry.source, entry.result, languagePair(entry), entry.category, ...(entry.keywords ?? [])].some(
      (text) => text?.toLowerCase().includes(wanted),
    ),
  );
  return (
    <>
      <SearchField label="Search the history" value={search} onChange={setSearch} />
      <div className="card">
        {found.length === 0 && <Empty icon={SearchX} title="No run matches" />}
        <ul className="list" aria-label="Past runs">
          {found.slice(0, shown).map((entry) => (
            <Entry key={entry.id} entry={entry} />
          ))}
        </ul>
      </div>
      {found.length > shown && (
        <Button className="centred" onClick={() => setShown(shown + PAGE_SIZE)}>
          Show older runs
        </Button>
      )}
    </>
  );
}
