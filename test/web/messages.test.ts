// Reads every message that the service's code can give, and words it as the page would.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@babel/parser";
import { expect, test } from "vitest";
import { causeOf, wordProblem } from "../../apps/web/src/problems/word-problem.js";
import { ROOT } from "../support/cli.js";

/** A flag, a command, a variable, a field of the API, a setting's key or an inline tag. */
const FOR_A_TERMINAL =
  /(^|[\s(])--[a-z]|\bisoglot [a-z]|`|\/v1\/|\b[A-Z]+_[A-Z_]+\b|\b[a-z]+_[a-z_]+\b|<\/?[gx]\d/;

const OUT_OF_REACH = [
  /\.test\.ts$/,
  // Of the command line, a program's own calls, other clients, and the start of a service.
  /^packages\/(tools|library)\/|\/(all-packs|memory\/commands|redis\/connect)\.ts$|\/adapters\//,
  // Of a request that is malformed, as the page's never are. It answers a missing key with its own dialog.
  /\/(receive-upload|access|routes\/retry|routes\/submit|orders)\.ts$/,
];

function sourceFiles() {
  const workspaces = [
    ...readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}`),
    "apps/api",
    "apps/worker",
  ];
  return workspaces
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder, "src"), { recursive: true }).map((name) => `${folder}/src/${name}`),
    )
    .filter((path) => path.endsWith(".ts") && !OUT_OF_REACH.some((pattern) => pattern.test(path)));
}

const keyOf = (node) => node.key?.name ?? node.id?.name;

/** The texts that an expression can give, with a word for each value that is filled in. */
function textsOf(node, constants) {
  switch (node?.type) {
    case "StringLiteral":
      return [node.value];
    case "Identifier":
      return constants.get(node.name) ?? [];
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap((branch) => textsOf(branch, constants));
    case "BinaryExpression":
      return [[node.left, node.right].map((side) => textsOf(side, constants)[0] ?? "This").join("")];
    case "TemplateLiteral":
      return [
        node.quasis
          .map(
            ({ value }, index) =>
              value.cooked +
              (index < node.expressions.length
                ? (textsOf(node.expressions[index], constants)[0] ?? "This")
                : ""),
          )
          .join(""),
      ];
    default:
      return [];
  }
}

/** What is shown of each error and warning in a file: the remedy's cause where it has one, else the message. */
function messagesIn(source) {
  const [found, constants] = [[], new Map()];
  function visit(node) {
    if (!node || typeof node !== "object") return;
    if (node.type === "VariableDeclarator") constants.set(keyOf(node), textsOf(node.init, constants));
    if (node.callee?.name === "IsoglotError") found.push(...textsOf(node.arguments[1], constants));
    if (node.callee?.name === "advise") found.push(...textsOf(node.arguments[0], constants));
    if (node.type === "ObjectExpression") {
      const property = (name) => node.properties.find((each) => keyOf(each) === name);
      const shown = property("fixes")
        ? property("cause")
        : !property("remedy") && (property("message") ?? property("notice"));
      found.push(...textsOf(shown?.value, constants));
    }
    for (const child of Object.values(node)) visit(child);
  }
  if (/IsoglotError|advise|message|notice/.test(source))
    visit(parse(source, { sourceType: "module", plugins: ["typescript"] }).program);
  return found;
}

test("no message reaches the page with a flag, a command, a field of the API or an inline tag in it", () => {
  const messages = sourceFiles().flatMap((path) =>
    messagesIn(readFileSync(join(ROOT, path), "utf8")).map((message) => ({ path, message })),
  );
  expect(messages.filter(({ message }) => FOR_A_TERMINAL.test(message)).length).toBeGreaterThan(10);
  const shown = messages.map(({ path, message }) => [path, causeOf({ message })]);
  expect(shown.filter(([, words]) => !words || FOR_A_TERMINAL.test(words))).toEqual([]);
});

test.each([
  ["The PDF needs a password. Give it with --password.", "The PDF needs a password."],
  [
    "apertium cannot honour --style, which needs an LLM.",
    "apertium cannot honour “Style”, which needs an LLM.",
  ],
  ["The answer was not used: <x2/> is missing.", "The answer was not used: a formatting mark is missing."],
  ['OCR is unsure of "run --force now".', 'OCR is unsure of "run --force now".'],
  ["skip_hidden.txt: It is empty.", "skip_hidden.txt: It is empty."],
])("a stored message with no remedy, %j, reads %j", (message, shown) => {
  expect(wordProblem({ message })).toBe(shown);
});

test("a fix that no request may make is left to whoever runs the service", () => {
  const fixes = [
    { kind: "set", setting: "from" },
    { kind: "set", setting: "offline", value: false },
  ];
  expect(wordProblem({ message: "", remedy: { cause: "It failed.", fixes } })).toBe(
    "It failed. You can choose the source language, or ask whoever runs the service.",
  );
});
