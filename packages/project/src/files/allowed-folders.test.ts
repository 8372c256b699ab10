import { mkdir, realpath, symlink } from "node:fs/promises";
import { join } from "node:path";
import { withScratchFolder } from "@isoglot/platform/files";
import { expect, test } from "vitest";
import { resolveWithin } from "./allowed-folders.js";

test("a folder that is being made at that moment is inside, and a broken link is not", () =>
  withScratchFolder(async (scratch) => {
    const root = await realpath(scratch);
    const paths = Array.from({ length: 200 }, (_, index) => join(root, `${index}`));
    for (const path of paths) {
      const [resolved] = await Promise.all([resolveWithin([root], path), mkdir(path)]);
      expect(resolved).toBe(path);
    }
    await symlink(join(root, "nowhere"), join(root, "link"));
    expect(await resolveWithin([root], "link/a.txt")).toBeUndefined();
  }));
