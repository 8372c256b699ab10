interface OlderFlag {
  /** What is run instead. */
  command?: string[];
  /** The values that may follow, where the flag can do without one. Any value may follow an `=`. */
  takes?: RegExp;
  /** The flag's value, as today's arguments. */
  spell?(value: string): string[];
}

const PART_OF_SPEECH =
  "noun|verb|adj(ective)?|adv(erb)?|pronoun|preposition|conjunction|interjection|determiner|article|particle|numeral|auxiliary|phrase|idiom|名詞|動詞|形容詞|副詞";

/** HOST, PORT or HOST:PORT. */
function spellAddress(address: string): string[] {
  const [, host, port] = /^(.*?)(?:(?:^|:)(\d+))?$/.exec(address) ?? [];
  return [...(host ? ["--host", host.replace(/^\[|\]$/g, "")] : []), ...(port ? ["--port", port] : [])];
}

const OLDER_FLAGS: Record<string, OlderFlag> = {
  "-i": { command: ["interactive"] },
  "--interactive": { command: ["interactive"] },
  "--pos": {
    command: ["define"],
    takes: new RegExp(`^(${PART_OF_SPEECH})(,|$)|^\\[.*\\]$`, "i"),
    spell: (list) => ["--pos", list],
  },
  "--correction": { command: ["proofread"] },
  "--details": { command: ["styles"] },
  "--report": { command: ["report"], takes: /^[^-]/, spell: (format) => ["--format", format] },
  "--report-out": { command: ["report"], takes: /^/, spell: (path) => ["--out", path] },
  "--show-histories": { command: ["history"] },
  "--show-trend": { command: ["trend"] },
  "--show-models-list": { command: ["models"] },
  "--show-whisper-models": { command: ["models", "--whisper"] },
  "--show-enabled-languages": { command: ["languages"] },
  "--list-languages": { command: ["languages"] },
  "--show-enabled-styles": { command: ["styles", "--list"] },
  "--server": { command: ["serve"], takes: /^[^-]/, spell: spellAddress },
  "--client": { takes: /^/, spell: (url) => ["--remote", url] },
  "--mcp": { command: ["mcp"] },
};

/**
 * Rewrites older-style flags as today's commands. A flag that cannot be rewritten, being the second
 * to name a command or lacking its value, stays for the parser to refuse.
 */
export function rewriteOlderFlags(args: readonly string[]): string[] {
  const [waiting, rewritten] = [[...args], [] as string[]];
  let command: string[] | undefined;
  while (waiting.length > 0 && waiting[0] !== "--") {
    const argument = waiting.shift() ?? "";
    const [name = "", given] = argument.split(/=(.*)/s);
    const flag = name.startsWith("-") ? OLDER_FLAGS[name] : undefined;
    const isSecond = command && flag?.command && `${command}` !== `${flag.command}`;
    const follows = !isSecond && waiting[0] !== undefined && flag?.takes?.test(waiting[0]);
    const value = given ?? (follows ? waiting.shift() : undefined);
    if (!flag || isSecond || (value === undefined ? !flag.command : !flag.spell)) rewritten.push(argument);
    else {
      command ??= flag.command;
      if (value !== undefined) rewritten.push(...(flag.spell?.(value) ?? []));
    }
  }
  return [...(command ?? []), ...rewritten, ...waiting];
}
