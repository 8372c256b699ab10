import { describeCost, noUsage, type Usage } from "@isoglot/model";
import { useMutation } from "@tanstack/react-query";
import { Sparkles } from "lucide-react";
import { useState } from "react";
import { queryClient, useFormats } from "../api/queries";
import { request } from "../api/request";
import type { HistoryEntry } from "../api/types";
import { Button } from "../ui/buttons";
import { Segmented } from "../ui/fields";
import { Notice } from "../ui/states";
import { capitalised, counted, languagePair } from "../wording";
import { DailyChart, Ranking } from "./charts";
import { dateOf, dayOf, daysOf, type Period } from "./period";
import { tally } from "./tally";
import type { OfPeriod } from "./totals";

const MOST_KEYWORDS = 30;
const MOST_DAYS = 366;

const MEASURES = ["runs", "segments", "tokens", "cost"] as const;
const MEASURE_NAMES = MEASURES.map((name) => [name, capitalised(name)] as const);

const tokensOf = ({ inputTokens, outputTokens }: Usage) => inputTokens + outputTokens;

export function Volume({ entries, usage, period }: OfPeriod & { period: Period }) {
  const [measure, setMeasure] = useState<(typeof MEASURES)[number]>("runs");
  const runs = Map.groupBy(entries, ({ time }) => dayOf(new Date(time)));
  const spent = new Map(usage.days.map((each) => [each.day, each]));
  const [first = ""] = [...runs.keys(), ...spent.keys()].sort();
  const days = daysOf({ from: period.from || first, to: period.to || dayOf(new Date()) }, MOST_DAYS);
  const values = days.map((day) => {
    const [own, paid] = [runs.get(day) ?? [], spent.get(day) ?? noUsage()];
    const segments = own.reduce((sum, entry) => sum + entry.segments, 0);
    return {
      day: dateOf(day),
      value: { runs: own.length, segments, tokens: tokensOf(paid), cost: paid.cost ?? 0 }[measure],
    };
  });
  return (
    <section className="card padded stack roomy">
      <div className="heading">
        <h2>Daily volume{days.length === MOST_DAYS && ", for the period’s last year"}</h2>
        <Segmented label="Measure" choices={MEASURE_NAMES} value={measure} onChange={setMeasure} />
      </div>
      <DailyChart values={values} unit={measure} format={measure === "cost" ? describeCost : undefined} />
    </section>
  );
}

function Topics({ entries }: Pick<OfPeriod, "entries">) {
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
              An LLM can label {counted(unlabelled, "run")} by topic, and those of other periods with them. It
              is sent their excerpts and file names, which uses tokens.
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

export function Trends(props: OfPeriod & { period: Period }) {
  const { entries, usage } = props;
  const formats = useFormats();
  const typeOf = ({ type, mime }: HistoryEntry) =>
    type === "text" ? "Typed text" : (formats?.find((format) => format.mime === mime)?.name ?? mime);
  const tokens = usage.models
    .map((spent): [string, number] => [spent.model, tokensOf(spent)])
    .filter(([, count]) => count > 0)
    .sort((a, b) => b[1] - a[1]);
  return (
    <>
      <Volume {...props} />
      <div className="card padded rankings">
        <Ranking title="Language pairs" counts={tally(entries.map(languagePair))} />
        <Ranking title="Types" counts={tally(entries.map(typeOf))} />
        <Ranking title="Models" counts={tally(entries.map(({ model, provider }) => model ?? provider))} />
        {tokens.length > 0 && <Ranking title="Tokens by model" counts={tokens} />}
      </div>
      <Topics entries={entries} />
    </>
  );
}
