import { useMutation, useQuery } from "@tanstack/react-query";
import { ChartColumn, History, Trash2 } from "lucide-react";
import { useState } from "react";
import { request, requestJson } from "../api/request";
import type { HistoryEntry } from "../api/types";
import { Button } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { Empty, Loaded } from "../ui/states";
import { EntryList } from "./entry-list";
import { Trends } from "./trends";

export function HistoryScreen({ showsTrends }: { showsTrends: boolean }) {
  const [isConfirming, setConfirming] = useState(false);
  const query = useQuery({
    queryKey: ["history"],
    queryFn: async () => (await requestJson<{ history: HistoryEntry[] }>("history")).history,
  });
  const clearing = useMutation({
    mutationFn: () => request("history", { method: "DELETE" }),
    onSuccess: () => query.refetch(),
  });

  function content(entries: HistoryEntry[]) {
    if (entries.length > 0)
      return showsTrends ? <Trends entries={entries} /> : <EntryList entries={entries} />;
    return (
      <div className="card">
        <Empty icon={showsTrends ? ChartColumn : History} title="Nothing in the history">
          <p>
            Translate some <a href="#/text">text</a> or a <a href="#/files">file</a> and it is listed here,
            unless the service has its history switched off.
          </p>
        </Empty>
      </div>
    );
  }

  return (
    <div className="stack roomy">
      <header className="heading">
        <div>
          <h1>History</h1>
          <p className="muted">What you have translated, and what it took.</p>
        </div>
        {!!query.data?.length && (
          <Button icon={Trash2} busy={clearing.isPending} onClick={() => setConfirming(true)}>
            Clear
          </Button>
        )}
      </header>
      <div className="stack">
        <nav className="tabs" aria-label="View">
          <a href="#/history" aria-current={showsTrends ? undefined : "page"}>
            <History />
            Past runs
          </a>
          <a href="#/history/trends" aria-current={showsTrends ? "page" : undefined}>
            <ChartColumn />
            Trends
          </a>
        </nav>
        <Loaded query={query}>{content}</Loaded>
      </div>
      {isConfirming && (
        <Confirm
          title="Clear the history?"
          action="Clear the history"
          onConfirm={clearing.mutate}
          onClose={() => setConfirming(false)}
        >
          The list and its trends are removed for good. Jobs and the translation memory stay.
        </Confirm>
      )}
    </div>
  );
}
