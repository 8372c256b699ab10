import { lstat } from "node:fs/promises";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { advise, IsoglotError, type Settings } from "@isoglot/model";
import { resolveWithin } from "@isoglot/project/files";
import type { Order } from "./jobs/schema.js";

/** Where a path leads, if that is inside a root. What lies outside is refused alike, whether it exists or not. */
export async function insideRoots({ service }: Settings, path: string): Promise<string> {
  const roots = service.roots ?? [];
  if (!roots[0]) {
    throw new IsoglotError(
      "forbidden",
      advise("This service reads no folders of its own.", "Start it with --root FOLDER.", {
        kind: "operator",
      }),
    );
  }
  const destination = await resolveWithin(roots, path);
  if (destination) return destination;
  throw new IsoglotError("forbidden", `${path} is outside the folders that this service may use.`);
}

type Folder = NonNullable<Order["folder"]>;

/** Checks a folder batch and makes its paths absolute. A relative one starts from the first root. */
export async function checkFolder(
  settings: Settings,
  folder: Folder,
  targets: readonly string[],
): Promise<Folder> {
  const { out, overwrite } = folder;
  const path = await insideRoots(settings, folder.path);
  const stats = await lstat(path).catch(() => undefined);
  if (!stats) throw new IsoglotError("file-not-found", `There is no ${folder.path} on the server.`);
  if (overwrite && (out !== undefined || targets.length > 1)) {
    throw new IsoglotError("usage", {
      message: "overwrite takes one target language, and no out.",
      remedy: { cause: "A folder can be translated in place into one language only.", fixes: [] },
    });
  }
  if (out === undefined) {
    const beside = stats.isDirectory() ? path + settings.suffix : dirname(path);
    if (overwrite || (await insideRoots(settings, beside).catch(() => undefined))) return { path, overwrite };
    throw new IsoglotError("forbidden", {
      message: `The outputs would go to ${beside}, outside the roots. Name an out.`,
      remedy: {
        cause: `The translations would go to ${beside}, which the service may not use.`,
        fixes: [{ kind: "output" }],
      },
    });
  }
  if (out.split(/[\\/]/).includes(".."))
    throw new IsoglotError("forbidden", {
      message: "out must not hold `..`.",
      remedy: { cause: "The place for the translations must not hold “..”.", fixes: [] },
    });
  // As on the command line, a pattern that begins with one of these starts from the input's folder.
  if (/^\{(dir|name)\}/.test(out)) return { path, out };
  const absolute = isAbsolute(out) ? out : join(resolve(settings.service.roots?.[0] ?? ""), out);
  const [fixed = ""] = absolute.split("{");
  await insideRoots(settings, fixed === absolute ? absolute : dirname(`${fixed}_`));
  return { path, out: absolute };
}
