import type { PackageLayout } from "@isoglot/model";
import type { Format } from "./format.js";

type Variant = [extension: string, name: string, mime: string];

const WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml";
const SLIDES = "application/vnd.openxmlformats-officedocument.presentationml";

const WORD_VARIANTS: Variant[] = [
  [".docx", "Word", `${WORD}.document`],
  [".dotx", "Word template", `${WORD}.template`],
  [".docm", "Word with macros", "application/vnd.ms-word.document.macroEnabled.12"],
  [".dotm", "Word template with macros", "application/vnd.ms-word.template.macroEnabled.12"],
];

const SLIDE_VARIANTS: Variant[] = [
  [".pptx", "PowerPoint", `${SLIDES}.presentation`],
  [".potx", "PowerPoint template", `${SLIDES}.template`],
  [".ppsx", "PowerPoint show", `${SLIDES}.slideshow`],
  [".pptm", "PowerPoint with macros", "application/vnd.ms-powerpoint.presentation.macroEnabled.12"],
];

function family(variants: Variant[], extractor: Format<PackageLayout>["extractor"]): Format[] {
  const renderer = () => import("@isoglot/renderers/package");
  return variants.map(([extension, name, mime]) => ({
    mime,
    name,
    extensions: [extension],
    binary: true,
    measured: true,
    extractor,
    renderer,
  }));
}

export const OFFICE_FORMATS: Format[] = [
  ...family(WORD_VARIANTS, () => import("@isoglot/extractors/docx")),
  ...family(SLIDE_VARIANTS, () => import("@isoglot/extractors/pptx")),
];
