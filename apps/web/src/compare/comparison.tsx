import { ChevronLeft, ChevronRight, EyeOff } from "lucide-react";
import { lazy, Suspense, useState } from "react";
import { ServiceError } from "../api/request";
import type { OutputAddress } from "../api/types";
import { IconButton } from "../ui/buttons";
import { Segmented } from "../ui/fields";
import { Empty, Failure, Notice, Waiting } from "../ui/states";
import { languageName } from "../wording";
import { Media } from "./media";
import { TextSheet } from "./text-sheet";
import { type Side, usePreview } from "./use-preview";

const PdfPages = lazy(() => import("./pdf-pages"));

const SHOWN = [
  ["both", "Side by side"],
  ["source", "Original"],
  ["result", "Translation"],
] as const;

/** No such preview, or no LibreOffice to make it: trying again would not help. */
const LASTING_STATUSES = [413, 415, 501];

type PreviewQuery = ReturnType<typeof usePreview>;

interface PaneProps {
  query: PreviewQuery;
  other: PreviewQuery;
  label: string;
  language?: string;
}

function Pane({ query, other, label, language }: PaneProps) {
  const { data, error, refetch } = query;
  if (error) return <Failure title="This cannot be shown" error={error} retry={() => refetch()} />;
  if (!data) return <Waiting>Preparing the preview…</Waiting>;
  if (data.text !== undefined)
    return <TextSheet text={data.text} other={other.data?.text} language={language} />;
  if (data.blob.type !== "application/pdf") return <Media blob={data.blob} label={label} />;
  return (
    <Suspense fallback={<Waiting>Opening the pages…</Waiting>}>
      <PdfPages blob={data.blob} label={label} />
    </Suspense>
  );
}

export function Comparison({ address, from }: { address: OutputAddress; from?: string }) {
  const [shown, setShown] = useState<Side | "both">("both");
  const [{ page, pages: knownPages }, setPlace] = useState({ page: 1, pages: 1 });
  const source = usePreview(address, "source", page);
  const result = usePreview(address, "result", page);
  const pages = source.data?.pages ?? knownPages;
  const sides = [
    { side: "source", label: "Original", language: from, query: source, other: result },
    { side: "result", label: "Translation", language: address.to, query: result, other: source },
  ].filter(({ side }) => shown === "both" || shown === side);

  if (source.error instanceof ServiceError && LASTING_STATUSES.includes(source.error.status)) {
    return (
      <Empty icon={EyeOff} title="No preview of this file">
        <p>{source.error.message}</p>
        <p>You can still review its text, and download it.</p>
      </Empty>
    );
  }
  return (
    <>
      <div className="row spread">
        <Segmented label="What to show" choices={SHOWN} value={shown} onChange={setShown} />
        {pages > 1 && (
          <div className="row">
            <IconButton
              icon={ChevronLeft}
              label="Previous page"
              disabled={page === 1}
              onClick={() => setPlace({ page: page - 1, pages })}
            />
            {page} / {pages}
            <IconButton
              icon={ChevronRight}
              label="Next page"
              disabled={page === pages}
              onClick={() => setPlace({ page: page + 1, pages })}
            />
          </div>
        )}
      </div>
      {(source.data?.isTruncated || result.data?.isTruncated) && (
        <Notice tone="info">The file is long, so only its start is shown here.</Notice>
      )}
      <div className={`card comparison ${shown}`}>
        <div className="column-heads">
          {sides.map(({ side, label, language }) => (
            <h2 key={side} className="eyebrow">
              {language ? `${label} · ${languageName(language)}` : label}
            </h2>
          ))}
        </div>
        <div className="sides">
          {sides.map(({ side, ...pane }) => (
            <section key={side} className={`side-${side}`} aria-label={pane.label}>
              <Pane {...pane} />
            </section>
          ))}
        </div>
      </div>
    </>
  );
}
