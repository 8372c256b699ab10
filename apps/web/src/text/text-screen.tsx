import { RotateCw, X } from "lucide-react";
import { useEffect, useLayoutEffect, useRef } from "react";
import type { Options } from "../api/types";
import { ChoiceFields } from "../order/choice-fields";
import { choose, orderOf, useChoices } from "../order/choices";
import { LanguageBar } from "../order/language-bar";
import { wordProblem } from "../problems/word-problem";
import { useStore } from "../store";
import { Button, CopyButton, IconButton, Spinner } from "../ui/buttons";
import { Notice } from "../ui/states";
import { formatNumber, inLanguage, languageName } from "../wording";
import { draft, setText } from "./draft";
import { type LiveTranslation, useTranslations } from "./use-translations";

/** Past this length a text is set smaller. */
const SHORT_TEXT = 160;

function Result({ translation, isOneOfSeveral }: { translation: LiveTranslation; isOneOfSeveral: boolean }) {
  const { to, result, isPending, error, retry } = translation;
  const name = languageName(to);
  const warnings = new Set(result?.warnings.map(wordProblem));
  return (
    <section className="result" aria-label={`${name} translation`}>
      {isOneOfSeveral && <h2 className="eyebrow">{name}</h2>}
      <div className="result-tools">
        {isPending ? (
          <Spinner />
        ) : (
          result && <CopyButton text={result.text} label={`Copy the ${name} translation`} />
        )}
      </div>
      {result && (
        <output className="words" aria-busy={isPending} {...inLanguage(to)}>
          {result.text}
        </output>
      )}
      {!result && !error && <p className="words faint">{isPending ? "Translating…" : "Translation"}</p>}
      {[...warnings].map((message) => (
        <Notice key={message} tone="warning">
          {message}
        </Notice>
      ))}
      {error && (
        <Notice tone="error">
          <p>{error.message}</p>
          <Button icon={RotateCw} onClick={retry}>
            Try again
          </Button>
        </Notice>
      )}
    </section>
  );
}

export function TextScreen({ options }: { options: Options }) {
  const choices = useChoices(options);
  const { text, name } = useStore(draft);
  const translations = useTranslations(text, name, orderOf(choices, "text"));
  const input = useRef<HTMLTextAreaElement>(null);
  const isReplacing = useRef(false);
  const first = translations[0]?.result;
  const { characters } = options.limits;

  useEffect(() => {
    // On a phone, the focus would cover half of the page with a keyboard.
    if (matchMedia("(pointer: fine)").matches) input.current?.focus();
  }, []);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the box grows with its text
  useLayoutEffect(() => {
    if (!input.current || CSS.supports("field-sizing", "content")) return;
    input.current.style.height = "auto";
    input.current.style.height = `${input.current.scrollHeight}px`;
  }, [text]);

  function clear() {
    setText("");
    input.current?.focus();
  }

  return (
    <div className="stack roomy">
      <header>
        <h1>Translate text</h1>
        <p className="muted">As you type, into one language or several.</p>
      </header>
      <div className="card">
        <LanguageBar
          choices={choices}
          choose={choose}
          detected={first?.from}
          onSwap={() => first && setText(first.text, true)}
        />
        <div className={text.length > SHORT_TEXT ? "panes long" : "panes"}>
          <div className="source">
            <textarea
              ref={input}
              className="words"
              aria-label="Text to translate"
              placeholder="Type or paste text"
              value={text}
              onBeforeInput={({ currentTarget: { selectionStart, selectionEnd } }) => {
                isReplacing.current = text !== "" && selectionEnd - selectionStart === text.length;
              }}
              onChange={(event) => {
                setText(event.target.value, isReplacing.current);
                isReplacing.current = false;
              }}
              {...inLanguage(choices.from === "auto" ? undefined : choices.from)}
            />
            <div className="result-tools">
              {text && <IconButton icon={X} label="Clear the text" onClick={clear} />}
            </div>
            <footer className={text.length > characters ? "over" : undefined}>
              {text ? (
                `${formatNumber(text.length)} / ${formatNumber(characters)}`
              ) : (
                <>
                  Or drop <a href="#/files">files and folders</a> anywhere on this page.
                </>
              )}
            </footer>
          </div>
          <div className="results">
            {translations.map((translation) => (
              <Result
                key={translation.to}
                translation={translation}
                isOneOfSeveral={translations.length > 1}
              />
            ))}
          </div>
        </div>
      </div>
      <ChoiceFields options={options} choices={choices} choose={choose} subject="text" />
    </div>
  );
}
