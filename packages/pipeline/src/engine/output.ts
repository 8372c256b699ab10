// A result in another format than its input's: a PDF of an Office file, or the subtitles of a recording.
import type { Content } from "@isoglot/model";
import type { Source } from "../formats/detect.js";
import type { Format } from "../formats/format.js";
import { type OutputPlan, planOutput } from "../formats/outputs.js";
import type { Session } from "../session.js";

const libreOffice = () => import("@isoglot/platform/libreoffice");

/**
 * Settles the output's format before any work is spent, from a destination's extension or else from the settings.
 * The session that it gives tells the stages.
 */
export async function settleOutput(
  session: Session,
  { name }: Source<Content>,
  format: Format,
  extension: string | undefined,
): Promise<OutputPlan & { session: Session }> {
  const { output_format: stated } = session.settings;
  const plan = planOutput(format, name, extension ?? (stated && `.${stated}`));
  if (plan.format === "pdf") (await libreOffice()).requireLibreOffice("Writing an Office file as PDF");
  if (plan.format === stated) return { ...plan, session };
  return { ...plan, session: { ...session, settings: { ...session.settings, output_format: plan.format } } };
}

export async function printToPdf(
  bytes: Uint8Array,
  { extensions: [usual = ""] }: Format,
  signal?: AbortSignal,
) {
  return (await libreOffice()).convertWithLibreOffice(bytes, { from: usual.slice(1), to: "pdf", signal });
}
