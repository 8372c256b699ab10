import type { TaskOf } from "@isoglot/queue";
import { armSchedule, noteRun, readSchedule, startRun } from "@isoglot/queue/schedules";
import { failureOf, type TaskContext } from "../task-context.js";

/** Starts a schedule's run. A firing that starts none is still on record, with the reason. */
export async function fireSchedule(
  { service, signal }: TaskContext,
  task: TaskOf<"schedule">,
): Promise<void> {
  const schedule = await readSchedule(service, task.schedule);
  if (!schedule || schedule.paused) return armSchedule(service, task.schedule, schedule);
  const created = new Date().toISOString();
  try {
    if (!(await startRun(service, schedule)))
      await noteRun(service.redis, schedule.id, { created, status: "skipped" });
  } catch (thrown) {
    await noteRun(service.redis, schedule.id, {
      created,
      status: "failed",
      error: failureOf(thrown, signal),
    });
  }
}
