import { SlidersHorizontal } from "lucide-react";
import { useState } from "react";
import type { Options } from "../api/types";
import { Button } from "../ui/buttons";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { Notice } from "../ui/states";
import { capitalised } from "../wording";
import { type Choices, choose } from "./choices";
import { GlossaryField } from "./glossary-field";

const LAYOUTS = [
  ["", "Automatic"],
  ["replace", "Replace the text"],
  ["numbered", "Numbered, with a list"],
  ["bilingual", "Both languages"],
] as const;

const SUBTITLES = [
  ["", "None"],
  ["srt", "SRT"],
  ["vtt", "WebVTT"],
] as const;

type TextChoice = Exclude<keyof Choices, "to" | "keepsSound" | "glossary">;

interface ChoiceFieldsProps {
  options: Options;
  choices: Choices;
  subject: "text" | "files";
}

export function ChoiceFields({
  options: { styles, models, engine, defaults },
  choices,
  subject,
}: ChoiceFieldsProps) {
  const { context, instructions, pages, password, subtitles, keepsSound } = choices;
  const forFiles = subject === "files";
  const further = [context, instructions, ...(forFiles ? [pages, password, subtitles, keepsSound] : [])];
  const inUse = further.filter(Boolean).length;
  const [showsMore, setShowsMore] = useState(false);
  const bound = (key: TextChoice) => ({
    value: choices[key],
    onChange: (value: string) => choose({ [key]: value }),
  });
  const usualModel = engine?.model ?? capitalised(engine?.provider ?? "none");
  const otherModels = models.map((model) => [model, model] as const);

  return (
    <div className="stack">
      <div className="choices">
        <SelectField
          label="Style"
          choices={[
            ["", defaults.style ? `Default (${defaults.style})` : "As the original"],
            ...styles.map((style) => [style, capitalised(style)] as const),
          ]}
          {...bound("style")}
        />
        <SelectField
          label="Model"
          choices={[["", `Default (${usualModel})`], ...otherModels]}
          {...bound("model")}
        />
        {forFiles && <SelectField label="PDF and image layout" choices={LAYOUTS} {...bound("layout")} />}
        <GlossaryField glossary={choices.glossary} />
        <Button
          kind="quiet"
          icon={SlidersHorizontal}
          aria-expanded={showsMore}
          onClick={() => setShowsMore(!showsMore)}
        >
          More options
          {inUse > 0 && <span className="count">{inUse}</span>}
        </Button>
      </div>
      {showsMore && (
        <div className="choices further">
          <TextField label="Subject" placeholder="Medicine, a banking app…" {...bound("context")} />
          <TextField
            label="Instructions"
            placeholder="Keep product names in English…"
            {...bound("instructions")}
          />
          {forFiles && (
            <>
              <TextField label="Pages of a PDF" placeholder="All, or 1-3,7" {...bound("pages")} />
              <TextField
                label="Password of a PDF"
                type="password"
                autoComplete="new-password"
                {...bound("password")}
              />
              <SelectField
                label="Subtitles for audio and video"
                choices={SUBTITLES}
                {...bound("subtitles")}
              />
              <Checkbox
                label="Keep the original sound under the dub"
                checked={keepsSound}
                onChange={(checked) => choose({ keepsSound: checked })}
              />
            </>
          )}
        </div>
      )}
      {!engine && (
        <Notice tone="warning">
          The service has no translation engine yet. Start it with an API key such as{" "}
          <code>OPENAI_API_KEY</code>, or run <code>isoglot doctor</code> there to see what it could use.
        </Notice>
      )}
      {engine?.notice && !choices.model && <Notice tone="info">{engine.notice}</Notice>}
    </div>
  );
}
