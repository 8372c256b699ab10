// The entry point of a pool's child process. It runs one stage at a time.
import { type Hooks, toIsoglotError } from "@isoglot/model";
import { sealLayout, unsealLayout } from "./sealed-layout.js";
import type { StageReply, StageRequest } from "./stage-messages.js";
import { inlineStages } from "./stages.js";

function reply(message: StageReply): void {
  if (process.connected) process.send?.(message);
}

async function run(request: StageRequest, hooks: Hooks): Promise<unknown> {
  switch (request.stage) {
    case "extract": {
      const extraction = await inlineStages.extract(request.task, hooks);
      return request.seal ? { ...extraction, layout: sealLayout(extraction.layout) } : extraction;
    }
    case "check":
      return inlineStages.check(request.task, hooks);
    case "render":
      request.task.input.layout = unsealLayout(request.task.input.layout);
      return inlineStages.render(request.task, hooks);
  }
}

const ending = new AbortController();
let current: Promise<unknown> = Promise.resolve();

process.on("message", (request: StageRequest) => {
  const hooks: Hooks = {
    signal: ending.signal,
    onProgress: (progress) => reply({ kind: "progress", progress }),
  };
  current = run(request, hooks).then(
    (result) => reply({ kind: "result", result }),
    (error: unknown) => {
      const { code, message } = toIsoglotError(error);
      reply({ kind: "error", code, message });
    },
  );
});

// A service manager signals every process at once. The parent then drains, and needs this one to finish its stage.
process.on("SIGTERM", () => undefined);

// The parent hangs up to cancel, and by dying. Either way the stage stops its programs and clears up first.
process.on("disconnect", () => {
  ending.abort();
  setTimeout(() => process.exit(), 1000);
  void current.finally(() => process.exit());
});
