import { advise, IsoglotError, type StageContext, type Warning } from "@isoglot/model";
import { modelFolderOf, type Network, openNetwork } from "./neural/network.js";
import { NEURAL_OCR_PACK } from "./ocr-packs.js";

export interface Engine {
  /** Absent where Tesseract works alone. */
  network?: Network;
  warnings: Warning[];
}

/** A download that has failed is not tried again for every page. */
const RETRY_MILLISECONDS = 10 * 60_000;

let failedDownload: { error: IsoglotError; at: number } | undefined;
/** Pages that start together take turns, so that the later ones learn from the first. */
let lastAttempt: Promise<unknown> = Promise.resolve();

async function attempt(context: StageContext): Promise<Network | IsoglotError> {
  const hasFailed = failedDownload && Date.now() - failedDownload.at < RETRY_MILLISECONDS;
  if (failedDownload && hasFailed && !modelFolderOf(context)) return failedDownload.error;
  return openNetwork(context).catch((error: unknown) => {
    if (!(error instanceof IsoglotError) || error.code === "cancelled") throw error;
    if (error.code === "download-failed") failedDownload = { error, at: Date.now() };
    return error;
  });
}

function tryNetwork(context: StageContext): Promise<Network | IsoglotError> {
  const next = lastAttempt.then(() => attempt(context));
  lastAttempt = next.catch(() => undefined);
  return next;
}

function describeFallback({ code, message, remedy }: IsoglotError): Warning {
  const loss = "OCR went on with Tesseract alone, which can miss text in photographs.";
  const cause = code === "pack-missing" ? "Downloads are off." : (remedy?.cause ?? message);
  const cure = `Run \`isoglot setup ${NEURAL_OCR_PACK.name}\`, name the models' folder in ocr.model_folder, or choose --ocr tesseract.`;
  return { code: "ocr-fallback", ...advise(`${loss} ${cause}`, cure, { kind: "operator" }) };
}

/** Only `neural` insists on the models. Otherwise their absence is a warning, which the engine gives once. */
export async function chooseEngine(context: StageContext): Promise<Engine> {
  const { ocr } = context.settings;
  if (ocr.engine === "tesseract") return { warnings: [] };
  if (ocr.engine === "neural") return { network: await openNetwork(context), warnings: [] };
  const network = await tryNetwork(context);
  if (!(network instanceof IsoglotError)) return { network, warnings: [] };
  return { warnings: [describeFallback(network)] };
}
