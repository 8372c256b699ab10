import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { translatePaths } from "@isoglot/library";
import { describe, expect, test } from "vitest";
import { readTree, scratchFolder } from "../support/cli.js";
import { recording, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

async function run(cwd, input, to) {
  const provider = recording();
  const { status } = await translatePaths([join(cwd, input)], { provider, to, settings: { memory: false } });
  expect(status).toBe("complete");
  return { files: readTree(cwd), sent: provider.sent };
}

describe(".strings and .stringsdict", () => {
  test("a new key is added in the language's folder with its comment, and a person's wording stays", async () => {
    const added = '\n/* A button */\n"send" = "Send %@ \\"now\\"";\n';
    const cwd = scratchFolder({
      "en.lproj/App.strings": `"save" = "Save it";\n${added}`,
      "zh-Hans.lproj/App.strings": '"save" = "保存";\n',
    });
    const { files, sent } = await run(cwd, "en.lproj/App.strings", "zh-CN");
    expect(files["zh-Hans.lproj/App.strings"]).toBe(
      '"save" = "保存";\n/* A button */\n"send" = "SEND %@ \\"NOW\\"";\n',
    );
    expect(sent).toHaveLength(1);
  });

  test("UTF-16 stays UTF-16, and a missing semicolon is named by its line", async () => {
    const { bytes } = await translate(
      "a.strings",
      Buffer.from('\ufeff"a" = "Caf\\U00e9 hours";', "utf16le"),
      upper,
    );
    expect(Buffer.from(bytes).toString("utf16le")).toBe('\ufeff"a" = "CAFÉ HOURS";');
    await expect(extract("a.strings", '"a" = "One";\n"b" = "Two"\n"c" = "Three";')).rejects.toThrow(
      "line 3, column 1: a semicolon",
    );
  });

  test.each([
    ["ru", "zero one few many other"],
    ["ja", "zero other"],
  ])("a plural rule gets the forms of %s, and keeps its zero", async (to, forms) => {
    const members = {
      NSStringFormatSpecTypeKey: "NSStringPluralRuleType",
      NSStringFormatValueTypeKey: "d",
      zero: "No files",
      one: "%d file",
      other: "%d files",
    };
    const rule = Object.entries(members)
      .map(([key, value]) => `\n  <key>${key}</key>\n  <string>${value}</string>`)
      .join("");
    const source = `<plist><dict><key>a</key><dict><key>NSStringLocalizedFormatKey</key><string>%#@files@</string><key>files</key><dict>${rule}\n</dict></dict></dict></plist>`;
    const { text } = await translate("a.stringsdict", source, upper, { to });
    expect(
      [...text.matchAll(/<key>([a-z]{3,5})<\/key>\s*<string>(?:%d FILE|NO FILES)/g)]
        .map(([, key]) => key)
        .join(" "),
    ).toBe(forms);
    expect(text).toMatch(/%#@files@.*NSStringPluralRuleType.*<string>d</s);
  });
});

describe("string catalogues", () => {
  const unit = (value, state = "translated") => ({ stringUnit: { state, value } });
  const plural = (forms) => ({
    variations: {
      plural: Object.fromEntries(Object.entries(forms).map(([name, value]) => [name, unit(value)])),
    },
  });
  const print = (strings) =>
    JSON.stringify({ sourceLanguage: "en", strings, version: "1.0" }, null, 2).replaceAll('": ', '" : ');
  const files = (forms) => ({
    ...unit("%#@n@"),
    substitutions: { n: { argNum: 1, formatSpecifier: "lld", ...plural(forms) } },
  });
  const en = files({ one: "%arg file", other: "%arg files" });

  test("each language is added in place as Xcode would write it, and a second run sends nothing", async () => {
    const cwd = scratchFolder({
      "App.xcstrings": print({
        Brand: { shouldTranslate: false },
        "Good day": {},
        bye: { localizations: { en: unit("See you"), ja: unit("またね"), ru: unit("", "new") } },
        files: { localizations: { en } },
      }),
    });
    expect((await run(cwd, "App.xcstrings", ["ru", "ja"])).files).toEqual({
      "App.xcstrings": print({
        Brand: { shouldTranslate: false },
        "Good day": { localizations: { ja: unit("GOOD DAY"), ru: unit("GOOD DAY") } },
        bye: { localizations: { en: unit("See you"), ja: unit("またね"), ru: unit("SEE YOU") } },
        files: {
          localizations: {
            en,
            ja: files({ other: "%arg FILES" }),
            ru: files({ few: "%arg FILES", many: "%arg FILES", one: "%arg FILE", other: "%arg FILES" }),
          },
        },
      }),
    });
    expect((await run(cwd, "App.xcstrings", ["ru", "ja"])).sent).toEqual([]);
  });
});

describe("Qt", () => {
  const message = (source, translation = '<translation type="unfinished"/>', attributes = "") =>
    `\n    <message${attributes}>\n        <source>${source}</source>\n        ${translation}\n    </message>`;
  const file = (language, ...messages) =>
    `<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n<TS version="2.1"${language && ` language="${language}"`}>\n<context>\n    <name>Main</name>${messages.join("")}\n</context>\n</TS>\n`;
  const FILES = message("%n file(s) saved", undefined, ' numerus="yes"');
  const LRELEASE = ["/usr/lib/qt6/bin/lrelease"].find(existsSync) ?? "lrelease";

  test.each(["ru", "ja", "tr", "he", "ar", "cy", "pt-BR"])(
    "a template in %s has the forms that lrelease expects",
    async (to) => {
      const cwd = scratchFolder({ "app_en.ts": file("", message("Open %1"), FILES) });
      await run(cwd, "app_en.ts", to);
      const { status, stdout, stderr } = spawnSync(LRELEASE, [`app_${to.replace("-", "_")}.ts`], {
        cwd,
        encoding: "utf8",
      });
      expect([status, stderr]).toEqual([0, ""]);
      expect(stdout).toContain("2 translation(s) (2 finished and 0 unfinished)");
      expect(stdout).not.toMatch(/Removed plural forms/);
    },
  );

  test("a language's own file is filled where it lies, and other languages' are left alone", async () => {
    const kept = [
      message("Save", "<translation>Sichern</translation>"),
      message("Old", '<translation type="vanished">Alt</translation>'),
    ];
    const other = file("fr", message("Name: "));
    const cwd = scratchFolder({
      "i18n/app_de.ts": file("de_DE", ...kept, message("Name: ")),
      "i18n/app_fr.ts": other,
    });
    expect((await run(cwd, "i18n", "de")).files).toEqual({
      "i18n/app_de.ts": file("de_DE", ...kept, message("Name: ", "<translation>NAME: </translation>")),
      "i18n/app_fr.ts": other,
    });
  });

  test("a new message of the template is merged into the translation", async () => {
    const cwd = scratchFolder({ "app_en.ts": file("en", message("Save it")) });
    const first = (await run(cwd, "app_en.ts", "de")).files["app_de.ts"];
    writeFileSync(join(cwd, "app_de.ts"), first.replace("SAVE IT", "Sichern"));
    writeFileSync(join(cwd, "app_en.ts"), file("en", message("Save it"), message("Close it")));
    const { files, sent } = await run(cwd, "app_en.ts", "de");
    expect([files["app_de.ts"], sent]).toEqual([
      file(
        "de",
        message("Save it", "<translation>Sichern</translation>"),
        message("Close it", "<translation>CLOSE IT</translation>"),
      ),
      ["de: Close it"],
    ]);
  });
});
