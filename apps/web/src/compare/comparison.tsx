import { ChevronLeft, ChevronRight, EyeOff } from "lucide-react";
import { useState } from "react";
import { IconButton } from "../ui/buttons";
import { Segmented } from "../ui/fields";
import { Empty, Notice } from "../ui/states";
import { languageName } from "../wording";
import { isLasting, Pane } from "./pane";
import { hasPages, type Side, usePointing, type Viewed } from "./pointing";
import { usePreview } from "./use-preview";

const SHOWN = [
  ["both", "Side by side"],
  ["source", "Original"],
  ["result", "Translation"],
] as const;

export function Comparison({ viewed, onChoose }: { viewed: Viewed; onChoose(segment: string): void }) {
  const pointing = usePointing(viewed, onChoose);
  const [shown, setShown] = useState<Side | "both">("both");
  const [{ page, pages: knownPages }, setPlace] = useState({ page: 1, pages: 1 });
  const source = usePreview(viewed, "source", page);
  const result = usePreview(viewed, "result", page, { needsEdits: true });
  const pages = source.data?.pages ?? knownPages;
  const sides = [
    {
      side: "source",
      label: "Original",
      language: viewed.page?.from,
      pointing: pointing.source,
      query: source,
      other: result,
    },
    {
      side: "result",
      label: "Translation",
      language: viewed.address.to,
      pointing: pointing.result,
      query: result,
      other: source,
    },
  ].filter(({ side }) => shown === "both" || shown === side);

  if (isLasting(source.error)) {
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
        {hasPages(viewed.page?.mime) && <span className="muted">Click any text to edit it.</span>}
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
