const REASONING = /^\s*(?:<(think|thinking|reasoning)>)?[\s\S]*?<\/(?:think|thinking|reasoning)>\s*/i;
const FENCED = /^```[\w-]*[ \t]*\n?([\s\S]*?)```$/;
const PREAMBLE =
  /^(?:(?:sure|certainly|of course|okay|ok)\b[,.!]*\s*)?(?:(?:here(?:['’]s| is| are)|below is)\b[^:\n]{0,80}(?:translat|version|text)[^:\n]{0,80}|\**(?:the )?(?:\w+ )?translat(?:ion|ed text)(?: (?:in|into|to|is|\()[^:\n]{0,40})?)\**:\**\s*/i;
const NOTE_LINE =
  /\n[ \t]*(?:---\s*)?[(*_[]*(?:(?:translator['’]s |translation )?notes?\b[*_]*:|explanation:|let me know\b|i hope this\b)[\s\S]*$/i;
const NOTE_IN_BRACKETS = /[([](?:translator['’]s )?note:[^()[\]]*[)\]]$/i;
const QUOTED = /^(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|„([^„“]*)“|«([^«»]*)»|「([^「」]*)」)$/;
const QUOTE_MARK = /["“”„«»「」『』]|^['‘]/;

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** Takes off what a chatty model puts round an answer, but nothing that the source could account for. */
export function stripChatter(source: string, answer: string): string {
  let text = answer.trim();
  const hasMore = (pattern: RegExp) => count(text, pattern) > count(source, pattern);
  if (hasMore(/<\/(think|thinking|reasoning)>/gi)) text = text.replace(REASONING, "");
  if (hasMore(/[:：]/g)) text = text.replace(PREAMBLE, "");
  if (hasMore(/\n/g)) text = text.replace(NOTE_LINE, "").trim();
  if (hasMore(/[([（]/g)) text = text.replace(NOTE_IN_BRACKETS, "").trim();
  if (!source.includes("```")) text = FENCED.exec(text)?.[1] ?? text;
  if (!QUOTE_MARK.test(source)) text = QUOTED.exec(text)?.slice(1).join("") ?? text;
  return text.trim();
}

const MISSPELT_TAG = /(?:<|&lt;|＜)\s*(\/?)\s*([gx])\s*(\d+)\s*\/?\s*(?:>|&gt;|＞)/gi;

/** `<x1 />`, `<X1>`, `<x1></x1>` and `&lt;g1&gt;` can each mean one thing only. */
export function respellTags(answer: string): string {
  return answer.replace(MISSPELT_TAG, (_, slash: string, letter: string, id: string) => {
    if (letter.toLowerCase() === "g") return `<${slash}g${id}>`;
    return slash ? "" : `<x${id}/>`;
  });
}

/** The JSON in a reply, past any reasoning, preamble or fence. */
export function findJson(reply: string): unknown {
  const said = /^\s*[{[]/.test(reply) ? reply : reply.replace(REASONING, "");
  const candidates = [said, said.slice(said.indexOf("{"), said.lastIndexOf("}") + 1)];
  for (const candidate of candidates) {
    try {
      return JSON.parse(candidate);
    } catch {
      // The next candidate may do.
    }
  }
  return undefined;
}

/** The strings of a list that was cut off, as far as they are whole. */
export function salvageStrings(reply: string): string[] {
  const said = /^\s*[{[]/.test(reply) ? reply : reply.replace(REASONING, "");
  const list = said.slice(said.indexOf("[") + 1);
  const strings: string[] = [];
  for (const [, quoted = ""] of list.matchAll(/\s*("[^"\\]*(?:\\.[^"\\]*)*")\s*[,\]]/gy)) {
    const text = findJson(quoted.replaceAll("\n", "\\n"));
    if (typeof text !== "string") break;
    strings.push(text);
  }
  return strings;
}
