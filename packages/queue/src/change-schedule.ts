import type { Change } from "./jobs/amendments.js";
import { type Attachments, STORED } from "./jobs/stored-files.js";
import { checkOrder } from "./orders.js";
import { nextRunOf, type Schedule, saveSchedule } from "./schedules.js";
import type { Service } from "./service.js";
import { readStoredJson } from "./storage/file-store.js";

/** What is not named stays, and `null` takes an option away. */
export interface ScheduleChange extends Omit<Change, "replacement"> {
  name?: string | null;
  cron?: string;
  timeZone?: string;
  to?: string | string[];
  path?: string;
  out?: string | null;
  overwrite?: boolean;
}

const changed = <Value>(before: Value, after: Value | null | undefined) =>
  after === null ? undefined : (after ?? before);

export function readAttachments(
  { store }: Service,
  { id, hasAttachments }: Schedule,
): Promise<Attachments | undefined> {
  return hasAttachments
    ? readStoredJson<Attachments>(store, STORED.attachments(id))
    : Promise.resolve(undefined);
}

/** The schedule is checked as a new one would be. It keeps its id, its past runs, and its pause. */
export async function changeSchedule(
  service: Service,
  schedule: Schedule,
  change: ScheduleChange,
): Promise<Schedule> {
  const { cron = schedule.cron, timeZone = schedule.timeZone } = change;
  nextRunOf({ cron, timeZone });
  const { to, model, webhook, folder, listAll } = schedule.order;
  const attached = await readAttachments(service, schedule);
  const settings = Object.entries({ ...schedule.order.settings, ...attached?.secrets, ...change.settings });
  const { order, attachments } = await checkOrder(service.settings, {
    to: change.to ?? to,
    webhook,
    model: changed(model, change.model),
    glossary: changed(attached?.glossary, change.glossary),
    settings: Object.fromEntries(settings.filter(([, value]) => value !== null)),
    folder: {
      path: change.path ?? folder?.path ?? "",
      out: changed(folder?.out, change.out),
      overwrite: change.overwrite ?? folder?.overwrite,
    },
  });
  const next = {
    ...schedule,
    name: changed(schedule.name, change.name),
    cron,
    timeZone,
    order: { ...order, listAll },
  };
  // First the part that can still be refused, so that a refusal changes nothing.
  await saveSchedule(service, next);
  const key = STORED.attachments(schedule.id);
  if (attachments) await service.store.write(key, JSON.stringify(attachments), { durable: true });
  const saved = await saveSchedule(service, { ...next, hasAttachments: attachments && true });
  if (attached && !attachments) await service.store.remove(key);
  return saved;
}
