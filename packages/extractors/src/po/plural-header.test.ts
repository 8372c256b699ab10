import { listLanguages } from "@isoglot/model";
import { expect, test } from "vitest";
import { pluralRules } from "../messages/plural-rules.js";
import { pluralRuleFor, readPluralRule } from "./plural-header.js";

test("every language's header parts the numbers as CLDR does", () => {
  // Cornish alone has forms for round thousands, which the header leaves out.
  for (const { tag } of listLanguages().filter(({ base }) => base !== "kw")) {
    const [{ select, forms }, rules] = [pluralRuleFor(tag), pluralRules(tag)];
    const pairs = new Set(Array.from({ length: 1200 }, (_, n) => `${select(n)} ${rules.select(n)}`));
    expect(pairs.size, tag).toBe(forms.length);
  }
});

test.each([
  "nplurals=INTEGER; plural=EXPRESSION;",
  "nplurals=2; plural=n;",
  "nplurals=2; plural=exit(1);",
  "nplurals=2; plural=(n>1;",
])("%s is no rule", (header) => expect(readPluralRule(header)).toBeUndefined());
