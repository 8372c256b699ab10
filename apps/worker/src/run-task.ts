import type { Task } from "@isoglot/queue";
import type { TaskContext } from "./task-context.js";
import { deliverWebhook, finishJob } from "./tasks/finish-job.js";
import { fireSchedule } from "./tasks/fire-schedule.js";
import { surveyFolder, translateShare } from "./tasks/folder-batch.js";
import { renderEdits } from "./tasks/render-edits.js";
import { restoreOriginals } from "./tasks/restore-originals.js";
import { sweep } from "./tasks/sweep.js";
import { translateUpload } from "./tasks/translate-upload.js";

/** Any task may be run twice, or at the same time as itself, and still leaves one right result. */
export function runTask(context: TaskContext, task: Task): Promise<void> {
  switch (task.kind) {
    case "file":
      return translateUpload(context, task);
    case "render":
      return renderEdits(context, task);
    case "survey":
      return surveyFolder(context, task);
    case "share":
      return translateShare(context, task);
    case "finish":
      return finishJob(context, task);
    case "webhook":
      return deliverWebhook(context, task);
    case "restore":
      return restoreOriginals(context, task);
    case "schedule":
      return fireSchedule(context, task);
    case "sweep":
      return sweep(context);
    default:
      // Failing leaves it to be tried again, perhaps by a worker that has been upgraded.
      throw new Error("This worker does not know that kind of task.");
  }
}
