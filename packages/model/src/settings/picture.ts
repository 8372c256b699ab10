import type { SettingGroup } from "./definition.js";

export const PICTURE_SETTINGS = {
  ocr: {
    engine: {
      type: "string",
      choices: ["auto", "neural", "tesseract", "vision"],
      default: "auto",
      formerDefault: "tesseract",
      help: "What reads the text in pictures: the better of PP-OCRv6 and Tesseract on this machine, one of them, or the provider's vision model",
      flags: ["--ocr <engine>"],
      remote: true,
    },
    normalize: {
      type: "boolean",
      default: true,
      help: "Have an LLM correct OCR slips while it translates",
      remote: true,
    },
    debug: {
      type: "boolean",
      default: false,
      help: "Also write what OCR found in a picture, as NAME.ocr.png and NAME.ocr.json",
      flags: ["--debug-ocr"],
      remote: true,
    },
    min_confidence: {
      type: "integer",
      default: 45,
      min: 0,
      max: 100,
      help: "Lines read with less confidence stay in the picture, unread",
      remote: true,
    },
    data_folder: {
      type: "string",
      path: true,
      help: "A folder of Tesseract .traineddata files, used before the packs and for languages that have none",
    },
    model_folder: {
      type: "string",
      path: true,
      operational: true,
      help: "A folder with PP-OCRv6's det/inference.onnx, rec/inference.onnx and rec/inference.yml, used in place of the pack",
    },
    max_megapixels: {
      type: "number",
      default: 100,
      min: 0.01,
      max: 250,
      help: "Largest picture, or page of a TIFF",
      operational: true,
    },
    text_color: {
      type: "string",
      default: "#1f2933",
      help: "Colour of the list in the numbered layout",
      remote: true,
    },
    stroke_color: {
      type: "string",
      default: "#d92d20",
      help: "Colour of the outlines and numbers in the numbered layout",
      remote: true,
    },
    fill_color: {
      type: "string",
      default: "#ffffff",
      help: "Colour behind the list and the numbers in the numbered layout",
      remote: true,
    },
    font_size: {
      type: "number",
      min: 6,
      max: 400,
      help: "Size in pixels of the list in the numbered layout; by default it follows the picture's size",
      remote: true,
    },
    font_family: {
      type: "string",
      help: "Typeface for text set in pictures: sans, serif, mono, or a name such as Calibri for its stand-in",
      remote: true,
    },
    font_path: {
      type: "string",
      path: true,
      help: "A TrueType or OpenType file for text set in pictures",
    },
  },
} as const satisfies SettingGroup;
