import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, ROOT, scratchFolder, UPPER } from "../support/cli.js";

/** Sends its first argument, as often over as its second says, to a run with the other arguments. */
const PROGRAM = `
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "isoglot.h"

int main(int count, char **arguments) {
  size_t size = strlen(arguments[1]), times = (size_t)atoi(arguments[2]), length;
  char *input = calloc(size * times + 1, 1), *output;
  for (size_t copy = 0; copy < times; copy++) memcpy(input + copy * size, arguments[1], size);
  int code = isoglot_run(count > 3 ? (const char *const *)arguments + 3 : NULL, input, &output, &length);
  if (output) fwrite(output, 1, length, stdout);
  fprintf(stderr, "%d %s", code, isoglot_last_error() ? isoglot_last_error() : "no error");
  isoglot_free_string(output);
  free(input);
  return 0;
}
`;

test("a C program translates a string, and learns why a run failed", () => {
  const cwd = scratchFolder({ "main.c": PROGRAM });
  const binding = join(ROOT, "bindings/c");
  const flags = "-std=c11 -Wall -Wextra -Wpedantic -Werror -o main main.c".split(" ");
  execFileSync("cc", [...flags, "-I", binding, join(binding, "isoglot.c")], { cwd });
  symlinkSync(CLI, join(cwd, "isoglot"));
  const run = (args, more = {}) => {
    const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH, ...more };
    const { stdout, stderr } = spawnSync("./main", args, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 26 });
    return [stdout, stderr];
  };
  const translate = ["--from", "en", "--to", "de", "--provider", UPPER];

  expect(run(["--héllo; $(echo x) 'you'", "1", ...translate])).toEqual([
    "--HÉLLO; $(ECHO X) 'YOU'",
    "0 no error",
  ]);
  // Far more than a socket holds, both ways.
  const line = `${"word ".repeat(2000)}end\n\n`;
  expect(run([line, "100", ...translate])[0] === line.toUpperCase().repeat(100)).toBe(true);
  // The command fails without reading its input.
  expect(run([line, "100", "--to", "nowhere"])).toEqual([
    "",
    expect.stringMatching(/^2 isoglot: Unknown language/),
  ]);
  expect(run(["Hi", "1"], { ISOGLOT_BIN: join(cwd, "absent") })).toEqual([
    "",
    expect.stringMatching(/^-1 Cannot start .*absent/),
  ]);
});
