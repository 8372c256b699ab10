import { textExtractor } from "../text/text-extractor.js";
import { readMermaid } from "./read-mermaid.js";

export const extractor = textExtractor({ read: (scope, { settings }) => readMermaid(scope, settings) });
