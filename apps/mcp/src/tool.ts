import {
  IsoglotError,
  mergeSettings,
  resolveLanguage,
  resolveTargets,
  type Settings,
  toIsoglotError,
} from "@isoglot/model";
import type { FinishedRun } from "@isoglot/project/history";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";

/** What the program that starts the server gives its tools. */
export interface Host {
  settings: Settings;
  /** For the user, outside the protocol. */
  tell(message: string): void;
  record(settings: Settings, run: Omit<FinishedRun, "style">): Promise<void>;
}

/** A call may choose these and no more: never a provider, a key, a URL or a module. */
export const CHOICES = {
  to: z.string().optional().describe("Target language, as a code or an English name: es, pt-BR, Japanese"),
  from: z.string().optional().describe("Source language; detected when absent"),
  style: z.string().optional().describe("casual, formal, academic, or another style that is set up"),
  context: z.string().optional().describe("What the text is about: medicine, a banking app"),
};

type Choices = Partial<Record<keyof typeof CHOICES, string>>;

export function settingsFor({ settings }: Host, { from, style, context }: Choices): Settings {
  return mergeSettings(settings, {
    from: from || undefined,
    style: style || undefined,
    context: context || undefined,
  });
}

export function targetFor({ settings }: Host, { to }: Choices): string {
  const [target] = to ? [resolveLanguage(to)] : resolveTargets(settings.to);
  if (!target) throw new IsoglotError("usage", "Name a target language in `to`.");
  return target;
}

/** A result is its JSON, both as data and as text. A failure is a result too, so that the agent reads the cause. */
export async function answer(work: () => Promise<object>): Promise<CallToolResult> {
  try {
    const text = JSON.stringify(await work());
    return { content: [{ type: "text", text }], structuredContent: JSON.parse(text) };
  } catch (thrown) {
    const { message, code } = toIsoglotError(thrown);
    return { content: [{ type: "text", text: `${message} [${code}]` }], isError: true };
  }
}
