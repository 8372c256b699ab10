import {
  AudioLines,
  Braces,
  FileSpreadsheet,
  FileText,
  Film,
  Folder,
  Image,
  type LucideIcon,
  Presentation,
  Type,
} from "lucide-react";
import { useFormats } from "../api/queries";
import type { Format } from "../api/types";

const ICONS: readonly [RegExp, LucideIcon][] = [
  [/^image/, Image],
  [/^audio/, AudioLines],
  [/^video/, Film],
  [/presentation|powerpoint/, Presentation],
  [/sheet|excel|csv|separated/, FileSpreadsheet],
  [/json|yaml|toml|script|sx$|xliff|gettext|properties|arb|resx/, Braces],
];

export function formatOfName(formats: readonly Format[] | undefined, name: string): Format | undefined {
  return formats?.find(({ extensions }) => extensions.some((ending) => name.toLowerCase().endsWith(ending)));
}

export function FileIcon({ name, kind = "file" }: { name: string; kind?: "file" | "folder" | "text" }) {
  const mime = formatOfName(useFormats(), name)?.mime ?? "";
  const byType = ICONS.find(([pattern]) => pattern.test(mime))?.[1] ?? FileText;
  const Icon = { file: byType, folder: Folder, text: Type }[kind];
  return (
    <span className="file-icon">
      <Icon />
    </span>
  );
}
