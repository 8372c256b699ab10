import { SlidersHorizontal } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Options } from "../api/types";
import { causeOf } from "../problems/word-problem";
import { Button } from "../ui/buttons";
import { SelectField } from "../ui/fields";
import { Notice } from "../ui/states";
import { capitalised } from "../wording";
import type { Choices, Choose } from "./choices";
import { FURTHER, FurtherField } from "./further-fields";
import { GlossaryField } from "./glossary-field";
import { settingName } from "./setting-names";

export const LAYOUTS = [
  ["", "Automatic"],
  ["replace", "Replace the text"],
  ["numbered", "Numbered, with a list"],
  ["bilingual", "Both languages"],
] as const;

interface ChoiceFieldsProps {
  options: Options;
  choices: Choices;
  choose: Choose;
  subject: "text" | "files";
  /** A setting to show first, rather than under "More options". */
  featured?: string;
  /** Fields to show before the usual ones. */
  children?: ReactNode;
}

export function ChoiceFields({ options, choices, choose, subject, featured, children }: ChoiceFieldsProps) {
  const { styles, models, engine, defaults } = options;
  const first = FURTHER[subject].find((setting) => setting === featured);
  const further = FURTHER[subject].filter((setting) => setting !== first);
  const inUse = further.filter((setting) => choices[setting]).length;
  const [showsMore, setShowsMore] = useState(false);
  const bound = (key: "style" | "model" | "layout") => ({
    value: choices[key],
    onChange: (value: string) => choose({ [key]: value }),
  });
  const usualModel = engine?.model ?? capitalised(engine?.provider ?? "none");
  const otherModels = models.map((model) => [model, model] as const);

  return (
    <div className="stack">
      {first && <FurtherField setting={first} choices={choices} choose={choose} />}
      <div className="choices">
        {children}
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
        {subject === "files" && (
          <SelectField label={settingName("layout")} choices={LAYOUTS} {...bound("layout")} />
        )}
        <GlossaryField glossary={choices.glossary} choose={choose} />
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
          {further.map((setting) => (
            <FurtherField key={setting} setting={setting} choices={choices} choose={choose} />
          ))}
        </div>
      )}
      {!engine && (
        <Notice tone="warning">
          The service has no translation engine yet. Ask whoever runs it to set one up.
        </Notice>
      )}
      {engine?.notice && !choices.model && <Notice tone="info">{causeOf({ message: engine.notice })}</Notice>}
    </div>
  );
}
