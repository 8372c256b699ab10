import { execFileSync } from "node:child_process";
import { parse as parseProperties } from "dot-properties";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { readElements } from "../read-elements.js";

const stringsIn = (value) => (typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [value]);
const readWith = (parse) => (bytes) => stringsIn(parse(bytes.toString())).join("\n");

const says = ["Opening hours", "Welcome back", "Bring your card"];

export const samples = [
  {
    name: "en.json",
    mime: "application/json",
    content: () =>
      '{\r\n\t"title" : "Opening hours",\r\n\t"n": 1.0e3,\r\n\t"list": ["Welcome back, <b>{name}</b>!", "Bring your card <g1>"]\r\n}',
    says,
    read: readWith(JSON.parse),
  },
  {
    name: "app_en.arb",
    mime: "application/x-arb",
    content: () =>
      '{"@@locale":"en","title":"Opening hours","@title":{"description":"A heading"},"hi":"Welcome back, {name}!","card":"Bring your card"}',
    says,
    read: readWith(JSON.parse),
  },
  {
    name: "en.yml",
    mime: "application/yaml",
    content: () =>
      "# Shop\nen:\n  title: &title Opening hours # short\n  again: *title\n  hi: 'Welcome back, %{name}!'\n  tips: [Be on time]\n  card: >\n    Bring your card\n    when you come.\n  note: |\n    First line\n    Last line\n",
    says: [...says, "Be on time", "Last line"],
    read: readWith(parseYaml),
  },
  {
    name: "en.toml",
    mime: "application/toml",
    content: () =>
      `title = "Opening hours" # short\n\n[home]\nhi = 'Welcome back, {name}!'\ncard = """\nBring your card\n"""\ntip = '''Be on time'''\n`,
    says: [...says, "Be on time"],
    read: readWith(parseToml),
  },
  {
    name: "messages.properties",
    mime: "text/x-java-properties",
    content: () => "# Shop\ntitle = Opening hours\nhi:Welcome back, {name}!\ncard Bring \\\n    your card\n",
    says,
    read: readWith(parseProperties),
  },
  {
    name: "shop.pot",
    mime: "text/x-gettext-translation",
    content: () =>
      'msgid ""\nmsgstr "Content-Type: text/plain; charset=CHARSET\\n"\n\nmsgid "Opening hours"\nmsgstr ""\n\n#, c-format\nmsgid "Welcome back, %s!"\nmsgstr ""\n\nmsgid "Bring your card"\nmsgid_plural "Bring your cards"\nmsgstr[0] ""\nmsgstr[1] ""\n',
    says,
    rewritten: true,
    read: (input) =>
      execFileSync("msgexec", ["cat"], { input, env: { ...process.env, LC_ALL: "C.UTF-8" } }).toString(),
  },
  {
    name: "shop.xlf",
    mime: "application/xliff+xml",
    content: () =>
      '<xliff version="1.2"><file source-language="en"><body><trans-unit id="a"><source>Opening hours</source></trans-unit><trans-unit id="b"><source>Welcome back, <g id="1">dear <x id="2"/></g>!</source><target/></trans-unit><trans-unit id="c"><source><![CDATA[Bring your card]]></source></trans-unit></body></file></xliff>',
    says,
    rewritten: true,
    read: readElements(/^target$/),
  },
  {
    name: "strings.xml",
    mime: "application/x-android-resources+xml",
    content: () =>
      `<resources>\n  <string name="title">Opening hours</string>\n  <string name="hi">Welcome back, <b>dear %1$s</b>!</string>\n  <string-array name="tips"><item>"Bring your card"</item></string-array>\n</resources>\n`,
    says,
    read: (bytes) =>
      readElements(/^(string|item)$/)(bytes).replace(/\\(.)|"/g, (_, escaped = "") =>
        escaped === "n" ? "\n" : escaped,
      ),
  },
  {
    name: "Shop.resx",
    mime: "text/microsoft-resx",
    content: () =>
      '<root>\n  <resheader name="resmimetype"><value>text/microsoft-resx</value></resheader>\n  <data name="Title"><value>Opening hours</value></data>\n  <data name="Hi"><value>Welcome back &amp; Bring your card</value><comment>A greeting</comment></data>\n</root>\n',
    says,
    read: readElements(/^value$/),
  },
];
