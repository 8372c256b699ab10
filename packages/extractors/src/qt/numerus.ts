import { describeLanguage } from "@isoglot/model";
import { pluralRuleFor, readPluralRule } from "../po/plural-header.js";

const ONE_FORM = "nplurals=1; plural=0;";
const ONE_AND_OTHER = "nplurals=2; plural=(n != 1);";

/** Qt has rules of its own. These are the languages in which `lconvert` of Qt 6.4 differs from CLDR's whole numbers. */
const QT_RULES: Record<string, string> = {
  cy: "nplurals=5; plural=(n==0 ? 0 : n==1 ? 1 : n<6 ? 2 : n==6 ? 3 : 4);",
  fa: ONE_FORM,
  fil: "nplurals=2; plural=(n > 1);",
  ga: "nplurals=3; plural=(n==1 ? 0 : n==2 ? 1 : 2);",
  he: ONE_AND_OTHER,
  hi: ONE_AND_OTHER,
  hu: ONE_FORM,
  lv: "nplurals=3; plural=(n==0 ? 2 : n%10==1 && n%100!=11 ? 0 : 1);",
  mk: "nplurals=3; plural=(n%100==1 ? 0 : n%100==2 ? 1 : 2);",
  mt: "nplurals=4; plural=(n==1 ? 0 : n==0 || (n%100>0 && n%100<11) ? 1 : n%100>10 && n%100<20 ? 2 : 3);",
  tr: ONE_FORM,
};

/** For each `<numerusform>` that Qt expects in a language, some numbers that take it. */
export function numerusForms(language: string): number[][] {
  const { base } = describeLanguage(language);
  // Qt counts 0 as singular in Brazil alone.
  const own = base === "pt" && language !== "pt-BR" && language !== "pt" ? ONE_AND_OTHER : QT_RULES[base];
  return (readPluralRule(own) ?? pluralRuleFor(language)).forms;
}
