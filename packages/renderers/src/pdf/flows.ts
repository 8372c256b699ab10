import { type PdfFrame, type PdfLayout, type RenderContext, stripTags } from "@isoglot/model";
import { Flows, mayDivideWords } from "@isoglot/page/fitting";
import { loadFonts } from "@isoglot/page/fonts";
import { loadHyphenation } from "@isoglot/page/typesetting";
import { compose, type PdfBlock } from "./compose.js";
import { fontOptions } from "./edit-pages.js";

function wordsOf({ paragraphs }: PdfLayout, texts: ReadonlyMap<string, string>): string {
  const words = [...texts].map(([id, text]) => {
    const literals = paragraphs[id]?.tags.map((tag) => (tag.kind === "literal" ? tag.text : ""));
    return literals ? stripTags(text) + literals.join("") : "";
  });
  return words.join("");
}

/** Fetches what it takes to set some translations. */
export async function openFlows(
  layout: PdfLayout,
  texts: ReadonlyMap<string, string>,
  context: RenderContext,
) {
  const { pages, paragraphs } = layout;
  const options = fontOptions(context);
  const faces = await loadFonts(wordsOf(layout, texts), options);
  const frames = pages.flatMap((page) => page.frames);
  const dividesWords = frames.some((frame) =>
    mayDivideWords(frame, paragraphs[frame.segment]?.style.size ?? 0, texts.get(frame.segment) ?? ""),
  );
  const hyphenation = dividesWords ? await loadHyphenation(context.target, options) : undefined;
  const blockOf = (frame: PdfFrame) => {
    const [text, paragraph] = [texts.get(frame.segment), paragraphs[frame.segment]];
    return text === undefined || !paragraph ? undefined : compose(text, paragraph, frame, faces);
  };
  const flows = new Flows<PdfBlock>(frames, blockOf, hyphenation?.hyphenator);
  return { faces, flows, warnings: hyphenation?.warnings ?? [] };
}
