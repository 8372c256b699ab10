import type { CatalogFormat } from "@isoglot/extractors/messages";
import type { Extractor, Layout } from "@isoglot/model";
import type { Format } from "./format.js";

/** A format of keys and messages, whose translations can be brought up to date key by key. */
export interface LocaleFormat extends Format {
  extractor(): Promise<{ extractor: Extractor<Layout>; catalogFormat: CatalogFormat }>;
}

const renderer = () => import("@isoglot/renderers/splice");

export const LOCALE_FORMATS: LocaleFormat[] = [
  {
    mime: "application/json",
    name: "JSON",
    extensions: [".json", ".jsonc"],
    aliases: ["text/json", "application/jsonc"],
    recognises: (head) => /^\s*(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:/.test(head),
    extractor: () => import("@isoglot/extractors/json"),
    renderer,
  },
  {
    mime: "application/x-arb",
    name: "ARB",
    extensions: [".arb"],
    refines: "application/json",
    recognises: (head) => /^\s*\{/.test(head) && /"@@locale"\s*:/.test(head),
    extractor: () => import("@isoglot/extractors/json"),
    renderer,
  },
  {
    mime: "application/yaml",
    name: "YAML",
    extensions: [".yaml", ".yml"],
    aliases: ["application/x-yaml", "text/yaml", "text/x-yaml"],
    extractor: () => import("@isoglot/extractors/yaml"),
    renderer,
  },
  {
    mime: "application/toml",
    name: "TOML",
    extensions: [".toml"],
    extractor: () => import("@isoglot/extractors/toml"),
    renderer,
  },
];
