import type { Settings } from "@isoglot/model";

const GLOB_TOKENS: Record<string, string> = {
  "**.": "(?:.*\\.)?",
  "**": ".*",
  "*": "[^.]*",
  "?": "[^.]",
};

const escapeLiteral = (text: string) => text.replace(/[\\^$.|+()[\]{}]/g, "\\$&");

function patternOf(glob: string): string {
  return glob.replace(/\*\*\.?|[*?]|\{([^{}]*,[^{}]*)\}|[^*?{]+|\{/g, (token, choices?: string) =>
    choices
      ? `(?:${choices.split(",").map(patternOf).join("|")})`
      : (GLOB_TOKENS[token] ?? escapeLiteral(token)),
  );
}

function matcherOf(globs: readonly string[]): RegExp {
  // A glob without wildcards names a key and all below it. Plural forms and list items go with their key.
  const patterns = globs.map((glob) => patternOf(glob) + (/[*?]/.test(glob) ? "" : "(?:\\..*)?"));
  return new RegExp(`^(?:${patterns.join("|")})(?:[._](?:zero|one|two|few|many|other)|\\.\\d+)?$`, "s");
}

/** Whether the `keys` and `exclude_keys` settings let a dotted key through. */
export function keyFilter(settings: Pick<Settings, "keys" | "exclude_keys">): (key: string) => boolean {
  const included = settings.keys?.length ? matcherOf(settings.keys) : undefined;
  const excluded = settings.exclude_keys?.length ? matcherOf(settings.exclude_keys) : undefined;
  return (key) => (included?.test(key) ?? true) && !excluded?.test(key);
}
