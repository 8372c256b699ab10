import { existsSync, statSync } from "node:fs";
import { IsoglotError } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import type { RunResult } from "@isoglot/project/files";
import { hasFields, type RunRequest, resolveWithin, runFiles } from "@isoglot/project/files";
import { describeRun } from "@isoglot/project/history";
import type { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { z } from "zod";
import { answer, CHOICES, type Host, settingsFor, targetFor } from "./tool.js";

/** A client that hears nothing for a minute gives a call up. */
const PROGRESS_INTERVAL_MS = 1000;

const Call = z.object({
  path: z.string().describe("The file. A relative path starts from the first allowed folder"),
  ...CHOICES,
  out: z.string().optional().describe("A new file, or a folder; beside the source when absent"),
});

async function allowed({ settings }: Host, path: string): Promise<string> {
  const roots = settings.service.roots ?? [];
  const destination = await resolveWithin(roots, path);
  if (destination) return destination;
  throw new IsoglotError(
    "forbidden",
    roots.length > 0
      ? `${path} is outside the allowed folders: ${roots.join(", ")}.`
      : "No folder is allowed. The user has to start the server as `isoglot mcp --root FOLDER`.",
  );
}

async function checkOut(host: Host, given: string): Promise<string> {
  const out = await allowed(host, given);
  if (hasFields(out)) throw new IsoglotError("usage", "out is a path, not a pattern.");
  if (statSync(out, { throwIfNoEntry: false })?.isFile())
    throw new IsoglotError("conflict", `${given} already exists. Name a new file.`);
  return /[\\/]$/.test(given) ? `${out}/` : out;
}

async function translateFile(
  host: Host,
  call: z.infer<typeof Call>,
  hooks: Pick<RunRequest, "signal" | "onProgress">,
): Promise<RunResult> {
  const path = await allowed(host, call.path);
  if (!existsSync(path)) throw new IsoglotError("file-not-found", `There is no ${call.path}.`);
  if (!statSync(path).isFile()) throw new IsoglotError("usage", `${call.path} is not a file.`);
  const settings = settingsFor(host, call);
  const request: RunRequest = {
    inputs: [path],
    targets: [targetFor(host, call)],
    out: call.out ? await checkOut(host, call.out) : undefined,
    guardOutput: async (output) => void (await allowed(host, output)),
    ...hooks,
  };
  const result = await withSession({ settings, onNotice: host.tell }, (session) =>
    runFiles(session, request),
  );
  const error = result.files[0]?.error;
  if (error) throw new IsoglotError(error.code, error.message);
  await host.record(settings, describeRun([path], result.files));
  return result;
}

export function addFileTool(server: McpServer, host: Host): void {
  const folders = host.settings.service.roots?.join(", ") || "none";
  server.registerTool(
    "translate_file",
    {
      description: `Translates a file (Office, PDF, image, audio, Markdown, HTML, subtitles, locale files) into a file of the same kind, and gives its path and warnings. Allowed folders: ${folders}.`,
      inputSchema: Call.shape,
      annotations: { readOnlyHint: false, idempotentHint: true },
    },
    (call, { signal, _meta, sendNotification }) => {
      const progressToken = _meta?.progressToken;
      let [progress, lastSent] = [0, Number.NEGATIVE_INFINITY];
      // Each stage counts from nothing, and the protocol's number must only grow.
      const onProgress: RunRequest["onProgress"] = ({ stage, done, total }) => {
        if (progressToken === undefined || performance.now() - lastSent < PROGRESS_INTERVAL_MS) return;
        lastSent = performance.now();
        const params = { progressToken, progress: ++progress, message: `${stage}: ${done} of ${total}` };
        sendNotification({ method: "notifications/progress", params }).catch(() => undefined);
      };
      return answer(() => translateFile(host, call, { signal, onProgress }));
    },
  );
}
