import { lazy, Suspense } from "react";
import { ServiceError } from "../api/request";
import { Failure, Waiting } from "../ui/states";
import { Media } from "./media";
import type { Pointing } from "./pointing";
import { TextSheet } from "./text-sheet";
import type { usePreview } from "./use-preview";

const PdfPages = lazy(() => import("./pdf-pages"));

/** No such preview, or no LibreOffice to make it: trying again would not help. */
export const isLasting = (error: unknown): error is ServiceError =>
  error instanceof ServiceError && [413, 415, 501].includes(error.status);

type PreviewQuery = ReturnType<typeof usePreview>;

interface PaneProps {
  query: PreviewQuery;
  other?: PreviewQuery;
  label: string;
  language?: string;
  pointing: Pointing;
}

/** One side of a file, shown as its kind allows. */
export function Pane({ query, other, label, language, pointing }: PaneProps) {
  const { data, error, refetch } = query;
  if (error) return <Failure title="This cannot be shown" error={error} retry={() => refetch()} />;
  if (!data)
    return (
      <Waiting>{query.isEnabled ? "Preparing the preview…" : "There is no translation to show yet."}</Waiting>
    );
  if (data.text !== undefined)
    return <TextSheet text={data.text} other={other?.data?.text} language={language} />;
  if (data.blob.type !== "application/pdf") return <Media preview={data} label={label} pointing={pointing} />;
  return (
    <Suspense fallback={<Waiting>Opening the pages…</Waiting>}>
      <PdfPages blob={data.blob} label={label} pointing={pointing} />
    </Suspense>
  );
}
