import { useMutation, useQuery } from "@tanstack/react-query";
import { ChartColumn, Download, History, Trash2 } from "lucide-react";
import { useState } from "react";
import { request, requestJson } from "../api/request";
import type { HistoryEntry, UsageTotals } from "../api/types";
import { Button } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { saveFile } from "../ui/save-file";
import { Empty, Loaded } from "../ui/states";
import { EntryList } from "./entry-list";
import { csvOfDays, csvOfRuns } from "./export-csv";
import { isIn } from "./period";
import { PeriodFields, usePeriod } from "./period-fields";
import { type OfPeriod, Totals } from "./totals";
import { Trends, Volume } from "./trends";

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

  const period = usePeriod();
  const spending = useQuery({
    queryKey: ["usage", period],
    queryFn() {
      const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
      return requestJson<UsageTotals>("usage", {
        query: { from: period.from || undefined, to: period.to || undefined, timeZone },
      });
    },
  });
  const entries = query.data?.filter(({ time }) => isIn(period, time));
  const shown = entries && spending.data && { entries, usage: spending.data };
  const fileName = (what: string) =>
    `${["isoglot", what, period.from, period.to].filter(Boolean).join("_")}.csv`;
  const both = {
    data: shown,
    error: query.error ?? spending.error,
    refetch: () => Promise.all([query.refetch(), spending.refetch()]),
  };

  function content({ entries: runs, usage }: OfPeriod) {
    if (showsTrends && runs.length > 0) return <Trends entries={runs} usage={usage} period={period} />;
    if (runs.length > 0) return <EntryList entries={runs} />;
    return (
      <div className="card">
        <Empty
          icon={showsTrends ? ChartColumn : History}
          title={query.data?.length ? "No run in this period" : "Nothing in the history"}
        >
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
      <div className="choices">
        <PeriodFields />
        <Button
          icon={Download}
          disabled={!entries?.length}
          onClick={() => saveFile(fileName("runs"), csvOfRuns(entries ?? []))}
        >
          Runs as CSV
        </Button>
        <Button
          icon={Download}
          disabled={!shown?.usage.days.length}
          onClick={() => shown && saveFile(fileName("days"), csvOfDays(shown.usage))}
        >
          Daily cost as CSV
        </Button>
      </div>
      {shown && <Totals {...shown} />}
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
        <Loaded query={both}>{content}</Loaded>
        {showsTrends && shown?.entries.length === 0 && shown.usage.days.length > 0 && (
          <Volume {...shown} period={period} />
        )}
      </div>
      {isConfirming && (
        <Confirm
          title="Clear the history?"
          action="Clear the history"
          onConfirm={clearing.mutate}
          onClose={() => setConfirming(false)}
        >
          The runs of every period are removed for good. Jobs, the translation memory and the totals of tokens
          and cost stay.
        </Confirm>
      )}
    </div>
  );
}
