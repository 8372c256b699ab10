import type { Node } from "@babel/types";
import { isProse } from "@isoglot/text";
import { isReadProperty, lastWordOf } from "../text/property-names.js";
import { childrenOf, nameOf } from "./parse-code.js";

/** Who reads a value, as far as the code around it shows. */
export type Audience = "people" | "program" | "unknown";

const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

/** The last words of names whose values a program reads. */
const MACHINE_NAMES = names(
  "accept action agent animation authorization box class classes classname cmd color command cookie css d " +
    "event family font format href html id key keys method mode path pattern points policy query regex rel " +
    "role route selector shadow sizes sql src srcset style styles sx target testid token transform " +
    "transition type url variant",
);
/** Functions that compare with a string, or look something up by it. */
const COMPARING_CALLS = names(
  "includes indexOf lastIndexOf startsWith endsWith localeCompare has get delete hasOwn hasOwnProperty " +
    "match matchAll search split toBe toEqual toContain",
);
const MACHINE_CALLS = names(
  "require resolve mock RegExp Symbol URL Function eval fetch querySelector querySelectorAll closest matches " +
    "matchMedia getElementById getElementsByClassName $ jQuery addClass removeClass toggleClass clsx cn cx " +
    "cva classNames classnames twMerge exec execSync spawn query execute prepare format setHeader " +
    "t $t _ __ gettext ngettext",
);
/** Functions whose first argument is a name or a pattern. */
const KEYED_CALLS = names(
  "addEventListener removeEventListener on once off emit createElement getAttribute setAttribute getItem " +
    "setItem removeItem set append replace replaceAll",
);
const SPEAKING_CALLS = /^(?:alert|confirm|prompt|toast|notify|\w*Error)$/;
const COMPARISONS = names("== === != !== < <= > >= in");

function audienceOfName(name: string, otherwise: Audience): Audience {
  if (isReadProperty(name)) return otherwise === "program" ? otherwise : "people";
  const isMachine =
    MACHINE_NAMES.has(lastWordOf(name)) || /^data-|^classNames?$|ClassNames?$|^displayName$/.test(name);
  return isMachine || otherwise === "program" ? "program" : "unknown";
}

/** Whether a child is matched against other strings: a compared value, a key, or a type. */
function isMatched(child: Node, parent: Node): boolean {
  if ("key" in parent && parent.key === child) return true;
  if ("property" in parent && parent.property === child) return true;
  if (parent.type === "BinaryExpression") return COMPARISONS.has(parent.operator);
  if (parent.type === "SwitchCase") return parent.test === child;
  if (parent.type === "TSLiteralType" || parent.type === "TSEnumMember") return true;
  if (parent.type !== "CallExpression" && parent.type !== "OptionalCallExpression") return false;
  return COMPARING_CALLS.has(nameOf(parent.callee)) && parent.arguments[0] === child;
}

/** The strings that the code matches against. Translating one of them anywhere would change what it does. */
export function matchedStrings(node: Node, found = new Set<string>()): Set<string> {
  const searched =
    node.type === "MemberExpression" && COMPARING_CALLS.has(nameOf(node.property)) && node.object;
  const members = searched && searched.type === "ArrayExpression" ? searched.elements : [];
  for (const member of members) if (member?.type === "StringLiteral") found.add(member.value);
  for (const child of childrenOf(node)) {
    if (child.type === "StringLiteral" && isMatched(child, node)) found.add(child.value);
    matchedStrings(child, found);
  }
  return found;
}

function audienceOfArgument(callee: Node, isFirst: boolean, outer: Audience): Audience {
  const name = nameOf(callee);
  const isClassList = "object" in callee && nameOf(callee.object) === "classList";
  const isImport = callee.type === "Import";
  if (MACHINE_CALLS.has(name) || isClassList || isImport || (isFirst && KEYED_CALLS.has(name)))
    return "program";
  if (SPEAKING_CALLS.test(name)) return "people";
  return audienceOfName(name.startsWith("set") ? name : "", outer);
}

/** The audience of a node's child, given the node's own. */
export function audienceOf(child: Node, parent: Node, outer: Audience): Audience {
  if (isMatched(child, parent) || ("source" in parent && parent.source === child)) return "program";
  switch (parent.type) {
    case "ImportDeclaration":
    case "ExportSpecifier":
    case "ImportAttribute":
    case "TSImportType":
    case "TSExternalModuleReference":
    case "TaggedTemplateExpression":
      return "program";
    case "TSModuleDeclaration":
      return child === parent.id ? "program" : "unknown";
    case "BlockStatement":
    case "ArrowFunctionExpression":
      return "unknown";
    case "JSXAttribute":
      return audienceOfName(nameOf(parent.name), "unknown");
    case "ObjectProperty":
    case "ClassProperty":
      return audienceOfName(nameOf(parent.key), outer);
    case "VariableDeclarator":
      return audienceOfName(nameOf(parent.id), "unknown");
    case "AssignmentExpression":
    case "AssignmentPattern":
      return nameOf(parent.left) === "textContent"
        ? "people"
        : audienceOfName(nameOf(parent.left), "unknown");
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      return child === parent.callee
        ? outer
        : audienceOfArgument(parent.callee, child === parent.arguments[0], outer);
    default:
      return outer;
  }
}

/** Lower-case words with hyphens, colons or digits among them: `flex items-center`, `1px solid red`. */
const TOKEN_LIST = /^(?=.*(?:[a-z][-:_]+[a-z\d[]|\d[a-z%]|=))[a-z\d\s:_/[\]().#%=;,!-]*[a-z\d\])%;]$/;

/** Whether a string is for people. Without a word from the code around it, it must look like a phrase. */
export function isRead(text: string, audience: Audience): boolean {
  const words = text.trim();
  if (audience === "program" || !isProse(words) || /^use [a-z]+$|^(?:Bearer|Basic)$/.test(words))
    return false;
  if (/[^\P{L}a-zA-Z]/u.test(words)) return true;
  if (
    !/[a-zA-Z]{2}/.test(words) ||
    (TOKEN_LIST.test(words) && !/(?:^| )[a-z]+ [a-z]+ [a-z]+(?: |$)/.test(words))
  )
    return false;
  if (audience === "people") return /\s|^[A-Z]|[.!?:…]$/.test(text);
  return /[A-Z][a-z']*,? +\S|^[A-Z][a-z]+(?:[!?:,…]|\.+|\s)\s*$|[a-z]{2},? +[a-z]{2}/.test(text);
}
