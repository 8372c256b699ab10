import type { CatalogFormat } from "@isoglot/extractors/messages";
import type { Extractor, Layout } from "@isoglot/model";
import type { Format } from "./format.js";

/** A format of keys and messages, whose translations can be brought up to date key by key. */
export interface LocaleFormat extends Format {
  extractor(): Promise<{ extractor: Extractor<Layout>; catalogFormat: CatalogFormat }>;
}

export const QT_MIME = "application/x-linguist";
export const STRING_CATALOG_MIME = "application/x-xcstrings+json";
export const PO_MIME = "text/x-gettext-translation";

/** The local name of the root element, where the text is XML. */
export function rootOf(head: string): string | undefined {
  if (!/^\s*</.test(head)) return undefined;
  return /<(?:\w+:)?([A-Za-z][\w.-]*)/.exec(head.replace(/<!--.*?(?:-->|$)/gs, ""))?.[1];
}

const renderer = () => import("@isoglot/renderers/text");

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
  {
    mime: "text/x-java-properties",
    name: "Java properties",
    extensions: [".properties"],
    extractor: () => import("@isoglot/extractors/properties"),
    renderer,
  },
  {
    mime: PO_MIME,
    name: "PO",
    extensions: [".po", ".pot"],
    aliases: ["text/x-gettext-translation-template", "text/x-po", "application/x-gettext"],
    recognises: (head) => /^(?:\s*#.*\r?\n)*\s*msg(?:id|ctxt) "/.test(head),
    extractor: () => import("@isoglot/extractors/po"),
    renderer,
  },
  {
    mime: "application/xliff+xml",
    name: "XLIFF",
    extensions: [".xlf", ".xliff"],
    aliases: ["application/x-xliff+xml"],
    refines: "application/xml",
    recognises: (head) => rootOf(head) === "xliff",
    extractor: () => import("@isoglot/extractors/xliff"),
    renderer,
  },
  {
    mime: "application/x-android-resources+xml",
    name: "Android strings",
    extensions: [".xml"],
    refines: "application/xml",
    recognises: (head) =>
      rootOf(head) === "resources" &&
      /<(?:string|plurals|string-array|color|dimen|style)\s[^<>]*name=/.test(head),
    extractor: () => import("@isoglot/extractors/android"),
    renderer,
  },
  {
    mime: "text/microsoft-resx",
    name: ".NET resources",
    extensions: [".resx", ".resw"],
    refines: "application/xml",
    recognises: (head) => rootOf(head) === "root" && head.includes("text/microsoft-resx"),
    extractor: () => import("@isoglot/extractors/resx"),
    renderer,
  },
  {
    mime: "text/x-apple-strings",
    name: "Apple strings",
    extensions: [".strings"],
    extractor: () => import("@isoglot/extractors/apple-strings"),
    renderer,
  },
  {
    mime: "application/x-stringsdict+xml",
    name: "Apple stringsdict",
    extensions: [".stringsdict"],
    refines: "application/xml",
    recognises: (head) => rootOf(head) === "plist" && head.includes("NSStringLocalizedFormatKey"),
    extractor: () => import("@isoglot/extractors/stringsdict"),
    renderer,
  },
  {
    mime: STRING_CATALOG_MIME,
    name: "Apple string catalogue",
    extensions: [".xcstrings"],
    refines: "application/json",
    recognises: (head) => /^\s*\{\s*"sourceLanguage"\s*:\s*"[\w-]+"\s*,\s*"strings"\s*:\s*\{/.test(head),
    extractor: () => import("@isoglot/extractors/xcstrings"),
    renderer,
  },
  {
    mime: QT_MIME,
    name: "Qt translations",
    extensions: [".ts"],
    aliases: ["text/vnd.qt.linguist", "text/vnd.trolltech.linguist"],
    refines: "text/typescript",
    recognises: (head) => rootOf(head) === "TS",
    extractor: () => import("@isoglot/extractors/qt"),
    renderer,
  },
];

export function localeFormatOf(mime: string): LocaleFormat | undefined {
  return LOCALE_FORMATS.find((format) => format.mime === mime);
}
