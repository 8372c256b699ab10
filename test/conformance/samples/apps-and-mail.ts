import { fromMarkdown } from "mdast-util-from-markdown";
import PostalMime from "postal-mime";
import { readElements } from "../read-elements.js";

const says = ["Opening hours", "Welcome back", "Bring your card"];

const wordsIn = (node) => node.value ?? node.children?.map(wordsIn).join("") ?? "";
const valuesIn = (json) =>
  Object.entries(json).flatMap(([name, value]) =>
    name === "value" ? value : typeof value === "object" ? valuesIn(value) : [],
  );
const unit = (value) => ({ stringUnit: { state: "translated", value } });

export const samples = [
  {
    name: "shop.ipynb",
    mime: "application/x-ipynb+json",
    content: () =>
      JSON.stringify(
        {
          cells: [
            { cell_type: "markdown", source: ["Opening hours\n", "\n", "Welcome back, **dear** guest"] },
            { cell_type: "markdown", source: "Bring your card" },
          ],
          nbformat: 4,
        },
        null,
        1,
      ),
    says,
    read: (bytes) =>
      JSON.parse(bytes)
        .cells.map(({ source }) => wordsIn(fromMarkdown([source].flat().join(""))))
        .join("\n"),
  },
  {
    name: "shop.eml",
    mime: "message/rfc822",
    content: () =>
      [
        "Subject: Opening hours",
        'Content-Type: multipart/mixed; boundary="b"',
        "",
        "--b",
        "",
        "Welcome back",
        "--b",
        "Content-Disposition: attachment; filename=a.txt",
        "",
        "Bring your card",
        "--b--",
        "",
      ].join("\r\n"),
    says,
    async read(bytes) {
      const { subject, text, attachments } = await PostalMime.parse(bytes);
      return [subject, text, Buffer.from(attachments[0].content)].join("\n");
    },
  },
  {
    name: "shop.rtf",
    mime: "application/rtf",
    content: () => String.raw`{\rtf1\ansi Opening hours\par Welcome back\par {\b Bring your card}\par}`,
    says,
    read: (bytes) => bytes.toString("latin1"),
    converted: true,
  },
  {
    name: "Localizable.strings",
    mime: "text/x-apple-strings",
    content: () =>
      '/* A heading */\n"title" = "Opening hours";\n\nhi = "Welcome back, %@!";\n\n"card" = "Bring your card <g1>";\n',
    says,
    read: (bytes) =>
      [...`${bytes}`.matchAll(/= ("(?:[^"\\\n]|\\.)*");$/gm)]
        .map(([, value]) => JSON.parse(value.replaceAll("\\U", "\\u")))
        .join("\n"),
  },
  {
    name: "Localizable.stringsdict",
    mime: "application/x-stringsdict+xml",
    content: () =>
      '<?xml version="1.0"?>\n<plist><dict><key>a</key><dict><key>NSStringLocalizedFormatKey</key><string>Opening hours: %#@n@</string><key>n</key><dict><key>NSStringFormatSpecTypeKey</key><string>NSStringPluralRuleType</string><key>one</key><string>Welcome back %d time</string><key>other</key><string>Bring your card %d times</string></dict></dict></dict></plist>',
    says,
    read: readElements(/^string$/),
  },
  {
    name: "Localizable.xcstrings",
    mime: "application/x-xcstrings+json",
    content: () =>
      JSON.stringify(
        {
          sourceLanguage: "en",
          strings: {
            "Opening hours": {},
            card: { localizations: { en: unit("Bring your card") } },
            hi: { localizations: { en: unit("Welcome back, %@!") } },
          },
        },
        null,
        2,
      ),
    says,
    read: (bytes) =>
      valuesIn(Object.values(JSON.parse(bytes).strings).map(({ localizations }) => localizations.nl)).join(
        "\n",
      ),
  },
  {
    name: "shop_en.ts",
    mime: "application/x-linguist",
    content: () =>
      `<?xml version="1.0"?>\n<!DOCTYPE TS>\n<TS version="2.1"><context><name>Shop</name>${["Opening hours", "Welcome back, &lt;b&gt;%1&lt;/b&gt;!", "Bring your card"].map((text) => `<message><source>${text}</source><translation type="unfinished"/></message>`).join("")}</context></TS>`,
    says,
    read: readElements(/^translation$/),
    rewritten: true,
  },
  {
    name: "film.ass",
    mime: "text/x-ssa",
    content: () =>
      `[Script Info]\r\n\r\n[Events]\r\n${[String.raw`{\an8}Opening hours.`, String.raw`Welcome back, {\i1}dear{\i0} guest.`, String.raw`Bring your card\Nwith you.`].map((text, at) => `Dialogue: 0,0:00:0${at}.00,0:00:0${at}.90,Default,,0,0,0,,${text}\r\n`).join("")}`,
    says,
    read: (bytes) =>
      `${bytes}`
        .trim()
        .split("\r\n")
        .slice(3)
        .map((line) =>
          /^Dialogue: (?:[^,]*,){9}(.*)$/.exec(line)[1].replace(/\\([{}])|\{[^}]*\}|\\N|\u2060/g, "$1"),
        )
        .join("\n"),
  },
  {
    name: "film.ttml",
    mime: "application/ttml+xml",
    content: () =>
      '<tt xmlns="http://www.w3.org/ns/ttml" xml:lang="en"><body><div><p begin="1s" end="2s">Opening hours.</p><p begin="3s" end="4s">Welcome back, <span style="i">dear</span> guest.<br/>- Bring your card.</p></div></body></tt>',
    says,
    read: readElements(/^p$/),
  },
  {
    name: "sign.svg",
    mime: "image/svg+xml",
    content: () =>
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4000 90"><title>Opening hours</title><text x="9" y="30">Welcome back, <tspan font-weight="bold">dear</tspan> guest</text><text x="9" y="60">Bring your card &lt;g1&gt;</text></svg>',
    says,
    read: readElements(/^(text|title)$/),
  },
];
