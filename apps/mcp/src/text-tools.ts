import { translateText } from "@isoglot/library/internal";
import { compareStyles, defineTerm, proofread } from "@isoglot/tools/language";
import type { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { z } from "zod";
import { answer, CHOICES, type Host, settingsFor, targetFor } from "./tool.js";

const annotations = { readOnlyHint: true };

export function addTextTools(server: McpServer, host: Host): void {
  const { to, from, context } = CHOICES;
  const text = z.string();

  server.registerTool(
    "translate",
    {
      description:
        "Translates text, keeping its markup and placeholders, under the user's glossary and memory. If status is partial, the warnings say what stayed in the source language.",
      inputSchema: {
        text,
        ...CHOICES,
        format: z
          .string()
          .optional()
          .describe("The text's format as an extension, if not plain: md, html, json, srt"),
      },
      annotations,
    },
    (call, { signal }) =>
      answer(async () => {
        const settings = { ...settingsFor(host, call), format: call.format || undefined };
        const options = { to: targetFor(host, call), settings, signal, onNotice: host.tell };
        const result = await translateText(call.text, options);
        await host.record(settings, {
          type: "text",
          source: call.text,
          result: result.text,
          reports: [result],
        });
        return result;
      }),
  );

  server.registerTool(
    "translate_details",
    {
      description:
        "Translates a short text in every style, each with a reading, a reason and an example. The chosen style comes first.",
      inputSchema: { text, ...CHOICES },
      annotations,
    },
    (call, { signal }) =>
      answer(() =>
        compareStyles(call.text, { settings: settingsFor(host, call), to: targetFor(host, call), signal }),
      ),
  );

  server.registerTool(
    "correction",
    {
      description:
        "Proofreads a text in its own language, and gives the corrected text, the changes and the reasons.",
      inputSchema: { text, from, context },
      annotations,
    },
    (call, { signal }) => answer(() => proofread(call.text, { settings: settingsFor(host, call), signal })),
  );

  server.registerTool(
    "pos",
    {
      description:
        "Looks a word or phrase up: translation, reading, part of speech, alternatives, inflections, usage and examples.",
      inputSchema: {
        text,
        to,
        from,
        context,
        parts_of_speech: z.array(z.string()).optional().describe("Only these: noun, verb"),
      },
      annotations,
    },
    (call, { signal }) =>
      answer(() =>
        defineTerm(call.text, {
          settings: settingsFor(host, call),
          to: targetFor(host, call),
          partsOfSpeech: call.parts_of_speech,
          signal,
        }),
      ),
  );
}
