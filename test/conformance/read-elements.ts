import { SaxesParser } from "saxes";

/** The text of the elements with this name. */
export const readElements = (wanted) => (bytes) => {
  const parser = new SaxesParser();
  let [text, depth] = ["", 0];
  const add = (more) => {
    if (depth > 0) text += more;
  };
  parser.on("opentag", ({ name }) => {
    if (wanted.test(name)) depth++;
  });
  parser.on("closetag", ({ name }) => {
    if (wanted.test(name)) depth--;
  });
  parser.on("text", add);
  parser.on("cdata", add);
  parser.write(bytes.toString()).close();
  return text;
};
