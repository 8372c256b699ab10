// The entry point of a pool's child process. It runs one stage at a time.
import { formatOfMime } from "../formats/table.js";
import { sealLayout, unsealLayout } from "./sealed-layout.js";
import { servicesBy } from "./services.js";
import { type FromStage, fromOutcome, type Outcome, type ToStage, toOutcome } from "./stage-messages.js";
import { inlineStages, type StageHooks, type StageRequest } from "./stages.js";

function reply(message: FromStage): void {
  if (process.connected) process.send?.(message);
}

const ending = new AbortController();
const awaited = new Map<number, (outcome: Outcome) => void>();
let lastCall = 0;
let current: Promise<unknown> = Promise.resolve();

const hooks: StageHooks = {
  signal: ending.signal,
  onProgress: (progress) => reply({ kind: "progress", progress }),
  services: servicesBy((call) =>
    new Promise<Outcome>((answer) => {
      awaited.set(++lastCall, answer);
      reply({ kind: "call", id: lastCall, call });
    }).then(fromOutcome),
  ),
};

async function run(request: StageRequest, seal = false): Promise<unknown> {
  if ("input" in request) request.input.layout = unsealLayout(request.input.layout);
  if (request.stage !== "extract" || !seal) return inlineStages.run(request, hooks);
  const extraction = await inlineStages.run(request, hooks);
  return { ...extraction, layout: sealLayout(extraction.layout) };
}

// A module that cannot be loaded says so when a stage needs it.
void formatOfMime(process.argv[2] ?? "")
  ?.extractor()
  .catch(() => undefined);

process.on("message", (message: ToStage) => {
  if (message.kind === "run") {
    current = toOutcome(run(message.request, message.seal)).then((outcome) =>
      reply({ kind: "done", outcome }),
    );
    return;
  }
  awaited.get(message.id)?.(message.outcome);
  awaited.delete(message.id);
});

// A service manager signals every process at once. The parent then drains, and needs this one to finish its stage.
process.on("SIGTERM", () => undefined);

// The parent hangs up to cancel, and by dying. Either way the stage stops its programs and clears up first.
process.on("disconnect", () => {
  ending.abort();
  for (const answer of awaited.values()) answer({ code: "cancelled", message: "Cancelled." });
  setTimeout(() => process.exit(), 1000);
  void current.finally(() => process.exit());
});
