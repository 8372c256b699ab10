import { splitAtLookalikes } from "./inline-tags.js";

/**
 * Builds a segment's text and numbers its tags. `Tag` is whatever the layout needs to write a tag
 * back; `literal` makes the one for source text that merely looks like a tag.
 */
export class InlineBuilder<Tag> {
  /** The tag numbered N is at index N − 1. */
  private readonly tags: Tag[] = [];
  private readonly openSpans: number[] = [];
  private readonly literal: (text: string) => Tag;
  private built = "";
  /** Text waits here until the next tag, since a look-alike can arrive in pieces. */
  private pending = "";

  constructor(literal: (text: string) => Tag) {
    this.literal = literal;
  }

  text(text: string): void {
    this.pending += text;
  }

  atom(tag: Tag): void {
    this.flush();
    this.built += `<x${this.tags.push(tag)}/>`;
  }

  open(tag: Tag): void {
    this.flush();
    this.openSpans.push(this.tags.push(tag));
    this.built += `<g${this.tags.length}>`;
  }

  close(): void {
    this.flush();
    const id = this.openSpans.pop();
    if (id !== undefined) this.built += `</g${id}>`;
  }

  finish(): { text: string; tags: Tag[] } {
    while (this.openSpans.length > 0) this.close();
    this.flush();
    return { text: this.built, tags: this.tags };
  }

  private flush(): void {
    splitAtLookalikes(this.pending).forEach((piece, index) => {
      this.built += index % 2 ? `<x${this.tags.push(this.literal(piece))}/>` : piece;
    });
    this.pending = "";
  }
}
