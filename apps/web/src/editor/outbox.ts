// Edits on their way to the service. Each is written to the browser's storage first, and leaves it only once
// the service has it, so neither a failed request nor a closed tab loses one.
import { isEmptied, messageOf, repeatsSource } from "@isoglot/model";
import { isPassing, jobPath, request, ServiceError } from "../api/request";
import type { OutputAddress } from "../api/types";
import { recall, recallAll, remember } from "../browser-storage";
import { createStore } from "../store";
import { counted } from "../wording";
import { noteSaved, readAgain, type Segment } from "./segments";

const PAUSE_MS = 600;
const RETRY_MS = { first: 1000, longest: 15_000 };
const REQUEST_TIMEOUT_MS = 30_000;
/** An edit that waits this long belongs to a job that has expired. */
const KEPT_MS = 30 * 86_400_000;

export interface Edit extends OutputAddress {
  id: string;
  text: string;
  time: number;
  /** The saved translation that it was made from. */
  base?: string;
  /** Why it is not saved as it is. */
  refusal?: string;
  /** Where it is held back until a person changes it, or insists. */
  doubt?: "empty" | "source" | "conflict";
}

export const editKey = ({ job, file, to }: OutputAddress, id: string) => `edit/${job}/${file}/${to}/${id}`;

/** By `editKey`. */
export type Edits = ReadonlyMap<string, Edit>;

export const outbox = createStore<Edits>(new Map());

/** Why the last attempt did not get through, while another is due. */
export const outage = createStore<string | undefined>(undefined);

let timer: ReturnType<typeof setTimeout> | undefined;
let retryMs = RETRY_MS.first;
let sending = Promise.resolve();
/** Found in the storage, and so perhaps in the care of another tab that is still open. */
const resumed = new WeakSet<Edit>();

export function editsOf(edits: Edits, scope: Partial<OutputAddress>): Edit[] {
  const parts = ["job", "file", "to"] as const;
  return [...edits.values()].filter((edit) =>
    parts.every((part) => (scope[part] ?? edit[part]) === edit[part]),
  );
}

/** Replaces or removes an edit, unless a newer one has taken its place, here or in another tab. */
function settle(edit: Edit, next?: Edit): void {
  const key = editKey(edit, edit.id);
  if (outbox.get().get(key) !== edit) return;
  const edits = new Map(outbox.get());
  if (next) edits.set(key, next);
  else edits.delete(key);
  if (recall<Edit>(key)?.time === edit.time) remember(key, next);
  outbox.set(edits);
}

function sendLater(milliseconds: number): void {
  clearTimeout(timer);
  timer = setTimeout(sendEdits, milliseconds);
}

/** Sends edits of one output. */
async function send({ job, file, to }: OutputAddress, edits: readonly Edit[]): Promise<void> {
  try {
    const body = { file, to, edits: edits.map(({ id, text, base }) => ({ id, text, base })) };
    const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    await request(jobPath(job, "/segments"), { method: "PATCH", body, signal });
    noteSaved({ job, file, to }, edits);
    for (const edit of edits) {
      const newer = outbox.get().get(editKey(edit, edit.id));
      // What was typed meanwhile goes on from the text that has just been saved.
      if (newer && newer !== edit) settle(newer, { ...newer, base: edit.text });
      else settle(edit);
    }
  } catch (error) {
    if (isPassing(error)) throw error;
    const isConflict = error instanceof ServiceError && error.status === 409;
    // The service refuses them all for the fault of one.
    for (const edit of edits) {
      if (edits.length > 1) await send(edit, [edit]);
      else settle(edit, { ...edit, refusal: messageOf(error), doubt: isConflict ? "conflict" : undefined });
    }
    if (isConflict) readAgain({ job, file, to });
  }
}

async function sendWaiting(): Promise<void> {
  for (const [key, edit] of outbox.get()) {
    // That tab has saved it or typed on, and sending it now would undo the newer text.
    if (resumed.has(edit) && recall<Edit>(key)?.time !== edit.time) settle(edit);
  }
  const waiting = [...outbox.get().values()].filter(({ refusal }) => !refusal);
  try {
    for (const edits of Map.groupBy(waiting, (edit) => editKey(edit, "")).values()) {
      if (edits[0]) await send(edits[0], edits);
    }
    outage.set(undefined);
    retryMs = RETRY_MS.first;
  } catch (error) {
    outage.set(messageOf(error));
    sendLater(retryMs);
    retryMs = Math.min(retryMs * 2, RETRY_MS.longest);
  }
}

/** One round after another, so that an older text never overtakes a newer one. */
export function sendEdits(): Promise<void> {
  clearTimeout(timer);
  sending = sending.then(sendWaiting);
  return sending;
}

function hold(edit: Edit): void {
  remember(editKey(edit, edit.id), edit);
  outbox.set(new Map(outbox.get()).set(editKey(edit, edit.id), edit));
  sendLater(PAUSE_MS);
}

function doubtAbout(source: string, text: string): Pick<Edit, "doubt" | "refusal"> {
  if (isEmptied(source, text)) return { doubt: "empty", refusal: "A translation cannot be empty." };
  return repeatsSource(source, text)
    ? { doubt: "source", refusal: "It is still in the source language." }
    : {};
}

/** `isMeant` says that the person has been asked, and wants the source's words to stay. */
export function recordEdit(
  { job, file, to }: OutputAddress,
  segment: Segment,
  text: string,
  isMeant = false,
): void {
  const { id, source, translation = "" } = segment;
  const base = outbox.get().get(editKey({ job, file, to }, id))?.base ?? translation;
  hold({ job, file, to, id, text, base, time: Date.now(), ...(!isMeant && doubtAbout(source, text)) });
}

/** Saves an edit that was held back, over what the segment is now seen to hold. */
export function insistOn(edit: Edit, { translation = "" }: Segment): void {
  hold({ ...edit, base: translation, time: Date.now(), refusal: undefined, doubt: undefined });
}

/** Takes a segment out of the memory: back to the machine's text, or else only out of approval. */
export async function takeBack(
  address: OutputAddress,
  { id, translation }: Segment,
  what: "text" | "approval",
) {
  const { job, file, to } = address;
  const wasWaiting = outbox.get().has(editKey(address, id));
  discardEdits(address, id);
  // One may be on its way already, and must not arrive after this.
  await sending;
  const change = what === "text" ? { text: null } : { text: translation, approved: false };
  const body = { file, to, edits: [{ id, base: wasWaiting ? undefined : translation, ...change }] };
  await request(jobPath(job, "/segments"), { method: "PATCH", body }).finally(() => readAgain(address));
}

export function discardEdits(scope: Partial<OutputAddress>, id?: string): void {
  for (const edit of editsOf(outbox.get(), scope)) if ((id ?? edit.id) === edit.id) settle(edit);
}

/** Before a download or a preview, which would otherwise lack an edit without saying so. */
export async function requireSaved(scope: Partial<OutputAddress>): Promise<void> {
  if (editsOf(outbox.get(), scope).length === 0) return;
  const asked = Date.now();
  await sendEdits();
  const unsaved = editsOf(outbox.get(), scope).filter(({ time }) => time <= asked);
  if (unsaved.length === 0) return;
  const why = unsaved[0]?.refusal ?? outage.get() ?? "";
  throw new Error(`The file would lack ${counted(unsaved.length, "edit")} that could not be saved. ${why}`);
}

/** Takes up what an earlier visit left unsaved. */
export function resumeEdits(): void {
  const edits = new Map<string, Edit>();
  for (const edit of recallAll<Edit>("edit/")) {
    const key = editKey(edit, edit.id);
    if (Date.now() - edit.time > KEPT_MS) remember(key, undefined);
    // What was refused under another API key may be taken now.
    else edits.set(key, edit.text.trim() && !edit.doubt ? { ...edit, refusal: undefined } : edit);
  }
  for (const edit of edits.values()) resumed.add(edit);
  outbox.set(edits);
  sendEdits();
  addEventListener("online", sendEdits);
  addEventListener("visibilitychange", sendEdits);
  addEventListener("beforeunload", (event) => {
    if (![...outbox.get().values()].some(({ refusal }) => !refusal)) return;
    sendEdits();
    event.preventDefault();
  });
}
