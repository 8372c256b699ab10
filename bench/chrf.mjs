const ORDERS = [1, 2, 3, 4, 5, 6];
const BETA = 2;

function gramsOf(text, order) {
  const characters = [...text.replace(/\s+/g, "")];
  const counts = new Map();
  for (let start = 0; start + order <= characters.length; start++) {
    const gram = characters.slice(start, start + order).join("");
    counts.set(gram, (counts.get(gram) ?? 0) + 1);
  }
  return counts;
}

/** chrF2 over a whole corpus, from 0 to 100: character 6-grams, without spaces. */
export function chrF(translations, references) {
  let [precision, recall] = [0, 0];
  for (const order of ORDERS) {
    let [shared, given, wanted] = [0, 0, 0];
    for (const [index, reference] of references.entries()) {
      const [ours, theirs] = [gramsOf(translations[index] ?? "", order), gramsOf(reference, order)];
      for (const [gram, count] of ours) {
        given += count;
        shared += Math.min(count, theirs.get(gram) ?? 0);
      }
      for (const count of theirs.values()) wanted += count;
    }
    precision += shared / given / ORDERS.length;
    recall += shared / wanted / ORDERS.length;
  }
  return (100 * (1 + BETA ** 2) * precision * recall) / (BETA ** 2 * precision + recall);
}
