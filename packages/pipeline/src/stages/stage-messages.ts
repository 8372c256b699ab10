import type { ErrorCode, Progress } from "@isoglot/model";
import type { CheckTask, ExtractTask, RenderTask } from "./stages.js";

export type StageRequest =
  | { stage: "extract"; task: ExtractTask; seal?: boolean }
  | { stage: "check"; task: CheckTask }
  | { stage: "render"; task: RenderTask };

export type StageReply =
  | { kind: "progress"; progress: Progress }
  | { kind: "result"; result: unknown }
  | { kind: "error"; code: ErrorCode; message: string };
