import { describeCost } from "@isoglot/model";
import { ArrowRight } from "lucide-react";
import { useEffect, useRef } from "react";
import { useFormats } from "../api/queries";
import type { Estimate, Options } from "../api/types";
import type { Order } from "../order/choices";
import { createStore, useStore } from "../store";
import { Button } from "../ui/buttons";
import { Dialog } from "../ui/dialog";
import { formatOfName } from "../ui/file-icon";
import { counted, formatNumber } from "../wording";
import type { PickedFile } from "./picked-files";
import { estimateFiles, sendFiles, uploading } from "./send-files";

/** Documents of fewer bytes than this, counted once for each language, hold too little text to ask about. */
const SMALL_BYTES = 50_000;
/** From here on a job starts only once its cost has been seen. */
const LARGE = { tokens: 30_000, dollars: 0.5 };

/** Kept here, since the buttons give way to a progress bar while the estimate is made. */
const offer = createStore<{ estimate: Estimate; start(): void } | undefined>(undefined);

function isLarge({ usage: { inputTokens, outputTokens, cost = 0 } }: Estimate): boolean {
  return inputTokens + outputTokens >= LARGE.tokens || cost >= LARGE.dollars;
}

interface StartProps {
  files: readonly PickedFile[];
  order: Order;
  engine: Options["engine"];
  disabled: boolean;
}

export function StartButtons({ files, order, engine, disabled }: StartProps) {
  const formats = useFormats();
  const isMedia = ({ path }: PickedFile) =>
    /^(image|audio|video)\//.test(formatOfName(formats, path)?.mime ?? "");
  const documents = files.filter((file) => !isMedia(file));
  const mayCost = documents.length > 0 && (order.model !== undefined || engine?.model !== undefined);
  const bytes = documents.reduce((sum, { file }) => sum + file.size, 0) * order.to.length;
  const start = () => sendFiles(files, order);
  const main = useRef<HTMLButtonElement>(null);
  const isOffered = useStore(offer) !== undefined;
  // The button that was pressed has been replaced, so the dialog has nothing to give the focus back to.
  useEffect(() => (isOffered ? () => main.current?.focus() : undefined), [isOffered]);

  async function estimate(isShown: (found: Estimate) => boolean) {
    const found = uploading.get() ? undefined : await estimateFiles(documents, order);
    if (!found) return;
    if (!isShown(found)) return start();
    const uncounted = [...found.uncounted, ...files.filter(isMedia).map(({ path }) => path)];
    offer.set({ estimate: { ...found, uncounted }, start });
  }

  return (
    <>
      {mayCost && (
        <Button kind="quiet" disabled={disabled} onClick={() => estimate(() => true)}>
          Estimate the cost
        </Button>
      )}
      <Button
        ref={main}
        kind="primary"
        className="main"
        disabled={disabled}
        onClick={() =>
          mayCost && bytes >= SMALL_BYTES ? estimate((found) => isLarge(found) || found.isCutShort) : start()
        }
      >
        Translate {counted(files.length, "file")}
        <ArrowRight />
      </Button>
    </>
  );
}

export function EstimateDialog() {
  const { estimate, start } = useStore(offer) ?? {};
  if (!estimate) return null;
  const { segments, usage, uncounted, isCutShort } = estimate;
  const isUnknown = segments === 0 && uncounted.length > 0;
  const close = () => offer.set(undefined);
  const amount =
    usage.cost === undefined
      ? counted(usage.inputTokens + usage.outputTokens, "token")
      : describeCost(usage.cost);
  return (
    <Dialog
      title={
        isUnknown
          ? "The cost could not be estimated"
          : `Estimated cost: ${amount}${isCutShort ? ", or more" : ""}`
      }
      onDismiss={close}
      onSubmit={() => {
        close();
        start?.();
      }}
    >
      {!isUnknown && (
        <p className="muted">
          {counted(segments, "segment")} to translate, with some {formatNumber(usage.inputTokens)} tokens in
          and {formatNumber(usage.outputTokens)} out. What the translation memory holds is free.
          {usage.cost === undefined && usage.inputTokens > 0 && " The price of this model is not known."}
        </p>
      )}
      {uncounted.length > 0 && (
        <p className="muted">
          Not counted: <bdi>{uncounted[0]}</bdi>
          {uncounted.length > 1 && ` and ${formatNumber(uncounted.length - 1)} more`}.
        </p>
      )}
      <div className="row end">
        <Button onClick={close}>Not now</Button>
        <Button type="submit" kind="primary">
          Translate
        </Button>
      </div>
    </Dialog>
  );
}
