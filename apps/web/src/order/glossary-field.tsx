import { BookA, X } from "lucide-react";
import { useRef } from "react";
import { Button, IconButton } from "../ui/buttons";
import { showToast } from "../ui/toasts";
import type { Choices, Choose } from "./choices";

function takeGlossary(file: File, choose: Choose): void {
  const reader = new FileReader();
  reader.onload = () =>
    choose({ glossary: { name: file.name, base64: String(reader.result).split(",")[1] ?? "" } });
  reader.onerror = () => showToast(`${file.name} cannot be read.`, "error");
  reader.readAsDataURL(file);
}

export function GlossaryField({ glossary, choose }: Pick<Choices, "glossary"> & { choose: Choose }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <div className="field">
      <span>Glossary</span>
      <div className="glossary">
        <Button
          icon={BookA}
          title="A glossary in CSV, XLSX, JSON or YAML"
          onClick={() => input.current?.click()}
        >
          <bdi className="clipped">{glossary?.name ?? "Add a glossary"}</bdi>
        </Button>
        {glossary && (
          <IconButton icon={X} label="Remove the glossary" onClick={() => choose({ glossary: undefined })} />
        )}
      </div>
      <input
        ref={input}
        type="file"
        hidden
        aria-label="Glossary file"
        accept=".csv,.tsv,.xlsx,.json,.yaml,.yml"
        onChange={({ target }) => {
          if (target.files?.[0]) takeGlossary(target.files[0], choose);
          target.value = "";
        }}
      />
    </div>
  );
}
