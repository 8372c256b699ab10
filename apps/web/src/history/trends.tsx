import { useMutation } from "@tanstack/react-query";
import { Sparkles } from "lucide-react";
import { useState } from "react";
import { queryClient, useFormats } from "../api/queries";
import { request } from "../api/request";
import type { HistoryEntry } from "../api/types";
import { Button } from "../ui/buttons";
import { Segmented } from "../ui/fields";
import { Notice } from "../ui/states";
import { capitalised, counted, formatNumber, languagePair } from "../wording";
import { DailyChart, Ranking } from "./charts";
import { byDay, MEASURES, type Measure, tally, totalOf } from "./tally";

const MOST_KEYWORDS = 30;
const MEASURE_NAMES = (Object.keys(MEASURES) as Measure[]).map((name) => [name, capitalised(name)] as const);
const PERIODS = ["7", "30", "90"].map((count) => [count, `${count} days`] as const);

interface OfEntries {
  entries: readonly HistoryEntry[];
}

function Volume({ entries }: OfEntries) {
  const [measure, setMeasure] = useState<Measure>("runs");
  const [period, setPeriod] = useState("30");
  const values = byDay(entries, Number(period)).map((group) => ({
    day: group.day,
    value: totalOf(group.entries, measure),
  }));
  return (
    <section className="card padded stack roomy">
      <div className="heading">
        <h2>Daily volume</h2>
        <Segmented label="Measure" choices={MEASURE_NAMES} value={measure} onChange={setMeasure} />
        <Segmented label="Period" choices={PERIODS} value={period} onChange={setPeriod} />
      </div>
      <DailyChart values={values} unit={measure} />
    </section>
  );
}

function Topics({ entries }: OfEntries) {
  const labelling = useMutation({
    mutationFn: () => request("history/labels", { method: "POST" }),
    onSettled: () => queryClient.invalidateQueries({ queryKey: ["history"] }),
    meta: { showsError: true },
  });
  const categories = tally(entries.flatMap(({ category }) => category ?? []));
  const keywords = tally(entries.flatMap((entry) => entry.keywords ?? []));
  const unlabelled = entries.filter(({ category }) => !category).length;
  return (
    <div className="card padded stack roomy">
      {categories.length > 0 && (
        <div className="pair">
          <Ranking title="Categories" counts={categories} />
          <section className="stack" aria-label="Keywords">
            <h2>Keywords</h2>
            <ul className="row keywords">
              {keywords.slice(0, MOST_KEYWORDS).map(([keyword, count]) => (
                <li key={keyword}>
                  <bdi>{keyword}</bdi> <span className="muted">{count}</span>
                </li>
              ))}
            </ul>
          </section>
        </div>
      )}
      {unlabelled > 0 && (
        <div className="heading">
          <div>
            {categories.length === 0 && <h2>Categories and keywords</h2>}
            <p className="muted">
              An LLM can label {counted(unlabelled, "run")} by topic. It is sent their excerpts and file
              names, which uses tokens.
            </p>
          </div>
          <Button icon={Sparkles} busy={labelling.isPending} onClick={() => labelling.mutate()}>
            Find topics
          </Button>
        </div>
      )}
      {labelling.error && <Notice tone="error">{labelling.error.message}</Notice>}
    </div>
  );
}

export function Trends({ entries }: OfEntries) {
  const formats = useFormats();
  const typeOf = ({ type, mime }: HistoryEntry) =>
    type === "text" ? "Typed text" : (formats?.find((format) => format.mime === mime)?.name ?? mime);
  const figures = {
    Runs: entries.length,
    Files: entries.reduce((sum, { files }) => sum + files, 0),
    Segments: totalOf(entries, "segments"),
    Tokens: totalOf(entries, "tokens"),
  };
  return (
    <>
      <dl className="card figures">
        {Object.entries(figures).map(([name, value]) => (
          <div key={name}>
            <dt className="muted">{name}</dt>
            <dd>{formatNumber(value)}</dd>
          </div>
        ))}
      </dl>
      <Volume entries={entries} />
      <div className="card padded rankings">
        <Ranking title="Language pairs" counts={tally(entries.map(languagePair))} />
        <Ranking title="Types" counts={tally(entries.map(typeOf))} />
        <Ranking title="Models" counts={tally(entries.map(({ model, provider }) => model ?? provider))} />
      </div>
      <Topics entries={entries} />
    </>
  );
}
