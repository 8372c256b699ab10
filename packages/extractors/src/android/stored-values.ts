// A preference has labels that people read, and values and keys that the app stores and compares.
import type { Entry } from "../messages/catalog.js";

const VALUE_WORDS = /(?:^|_)(?:entry_?values|values?|vals|keys|ids|codes)(?=_|$)/;
const LABEL_WORDS = /(?:^|_)(?:entries|labels|names|titles|options|choices|texts|items|display)(?=_|$)/;
const STORED_STRING = /(?:^|_)(?:key|value|default)(?:_|$)/;

const snakeCase = (name: string) => name.replace(/(?<=[a-z\d])(?=[A-Z])|\./g, "_").toLowerCase();
const stemOf = (name: string) => name.replace(VALUE_WORDS, "").replace(LABEL_WORDS, "").replace(/^_|s$/g, "");

const isToken = ({ value = "" }: Entry) => /^[a-z\d_.:/+-]*$|^@/.test(value);

function isValueArray(array: Entry, lengthsOfLabels: ReadonlyMap<string, number | undefined>): boolean {
  const name = snakeCase(array.key);
  const items = array.children ?? [];
  if (VALUE_WORDS.test(name) && items.every(isToken)) return true;
  const hasLabels = lengthsOfLabels.get(stemOf(name)) === items.length;
  return hasLabels && (VALUE_WORDS.test(name) || (!LABEL_WORDS.test(name) && items.every(isToken)));
}

/** Marks the items of value arrays, the strings that those refer to, and the keys and defaults of preferences. */
export function markStoredValues(resources: readonly Entry[]): void {
  const arrays = resources.filter(({ list }) => list);
  const labels = arrays.filter(
    ({ key, children = [] }) =>
      !VALUE_WORDS.test(snakeCase(key)) && (LABEL_WORDS.test(snakeCase(key)) || !children.every(isToken)),
  );
  const lengths = new Map(labels.map(({ key, children }) => [stemOf(snakeCase(key)), children?.length]));
  const items = arrays.flatMap((array) => (isValueArray(array, lengths) && array.children) || []);
  for (const item of items) item.isCode = true;
  const referred = new Set(items.map(({ value }) => value));
  for (const resource of resources) {
    const isStored = referred.has(`@string/${resource.key}`) || STORED_STRING.test(snakeCase(resource.key));
    if (resource.string && isStored && isToken(resource)) resource.isCode = true;
  }
}
