import { PDFArray, PDFName, type PDFPage, PDFRawStream } from "@cantoo/pdf-lib";
import type { Box } from "@isoglot/model";
import {
  areaOf,
  grow,
  IDENTITY,
  intersection,
  type Matrix,
  multiply,
  toBox,
  toMatrix,
  transformBox,
  translation,
} from "../geometry/box.js";
import type { ContentStream, Graphic, GraphicsState, Marking, PageContent } from "./content.js";
import { initialState, nextState, numbersIn, resourceOf } from "./graphics-state.js";
import { nameOf, type Operation, readOperations } from "./lexer.js";
import {
  asDict,
  decodeTextString,
  dictAt,
  entryAt,
  itemsOf,
  nameAt,
  numberAt,
  numbersAt,
  streamText,
  textAt,
} from "./objects.js";
import { visibleBox } from "./open.js";
import { Path, slantsOf } from "./path.js";
import { splitCodes } from "./source-font.js";

const UNIT_SQUARE = toBox([0, 0, 1, 1]);
const DEEPEST_FORM = 32;
/** Forms that call each other can multiply without end. */
const MOST_OPERATIONS = 20_000_000;

const PATH_BUILDING = new Set(["m", "l", "c", "v", "y", "h", "re"]);
const PATH_PAINTING = new Set(["S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "n"]);

interface Reading extends Pick<PageContent, "shows" | "graphics" | "lacksFont"> {
  operations: number;
  forms: PDFRawStream[];
}

/** Runs one content stream, and notes what it draws. */
class StreamReader {
  readonly saved: GraphicsState[] = [];
  surplusRestores = 0;
  inText = false;
  openMarkings = 0;
  private readonly reading: Reading;
  private readonly stream: ContentStream;
  private state: GraphicsState;
  private marking: Marking | undefined;
  private path: Path | undefined;
  private lineMatrix = IDENTITY;
  private lineIsFresh = true;

  constructor(reading: Reading, stream: ContentStream, state: GraphicsState, marking?: Marking) {
    this.reading = reading;
    this.stream = stream;
    this.state = state;
    this.marking = marking;
  }

  run(): void {
    for (const operation of readOperations(this.stream.source)) {
      if (++this.reading.operations > MOST_OPERATIONS) throw new Error("it draws too many things");
      const { operator, operands, start } = operation;
      if (PATH_BUILDING.has(operator)) {
        this.path ??= new Path(start);
        this.path.add(operator, numbersIn(operands), this.state.matrix);
      } else if (PATH_PAINTING.has(operator)) {
        this.paintPath(operation);
      } else {
        this.state = nextState(this.state, operation, this.stream.resources);
        this.perform(operation);
      }
    }
  }

  private perform(operation: Operation): void {
    const { operator, operands } = operation;
    switch (operator) {
      case "q":
        this.saved.push(this.state);
        break;
      case "Q":
        if (this.saved.length === 0) this.surplusRestores++;
        this.state = this.saved.pop() ?? this.state;
        break;
      case "W":
      case "W*":
        if (this.path) this.path.clips = true;
        break;
      case "BT":
      case "ET":
        this.inText = operator === "BT";
        this.startLine(IDENTITY);
        break;
      case "Tm":
        this.startLine(toMatrix(numbersIn(operands)));
        break;
      case "Td":
      case "TD":
        this.moveLine(Number(operands[0]) || 0, Number(operands[1]) || 0);
        break;
      case "T*":
        this.moveLine(0, -this.state.leading);
        break;
      case "'":
      case '"':
        this.moveLine(0, -this.state.leading);
        this.show(operation, `${this.state.wordSpacing} Tw ${this.state.characterSpacing} Tc T* `);
        break;
      case "Tj":
      case "TJ":
        this.show(operation, "");
        break;
      case "BMC":
      case "BDC":
        this.beginMarking(operation);
        break;
      case "EMC":
        if (this.openMarkings === 0) break;
        this.openMarkings--;
        this.marking = this.marking?.parent;
        break;
      case "BI":
        this.draw(operation, transformBox(this.state.matrix, UNIT_SQUARE), { movable: true });
        break;
      case "sh":
        this.draw(operation, this.state.clip, { kind: "fill" });
        break;
      case "Do":
        this.callObject(operation);
    }
  }

  private startLine(matrix: Matrix): void {
    this.lineMatrix = matrix;
    this.lineIsFresh = true;
  }

  private moveLine(x: number, y: number): void {
    this.startLine(multiply(translation(x, y), this.lineMatrix));
  }

  private show(operation: Operation, prelude: string): void {
    const { font } = this.state;
    const shown = operation.operands.at(-1);
    const items: (string | number)[] = [];
    for (const item of Array.isArray(shown) ? shown : [shown]) {
      if (typeof item === "number") items.push(item);
      else if (typeof item === "string" && item) {
        if (font) for (const code of splitCodes(font, item)) items.push(code);
        else this.reading.lacksFont = true;
      }
    }
    const textMatrix = this.lineIsFresh ? this.lineMatrix : undefined;
    const { stream, state, marking } = this;
    const [{ start, end }, order] = [operation, this.reading.operations];
    this.reading.shows.push({ stream, start, end, state, marking, order, prelude, textMatrix, items });
    this.lineIsFresh = false;
  }

  private beginMarking({ operands: [tag, given], start, end }: Operation): void {
    const { stream } = this;
    const entry = resourceOf(stream.resources, "Properties", given);
    const named = stream.resources?.context.lookup(entry);
    const inline = given instanceof Map ? given : undefined;
    const actual = inline?.get("ActualText");
    const id = inline?.get("MCID") ?? numberAt(named, "MCID");
    this.openMarkings++;
    this.marking = {
      stream,
      start,
      end,
      parent: this.marking,
      actualText: typeof actual === "string" ? decodeTextString(actual) : textAt(named, "ActualText"),
      structure: typeof id === "number" ? { tag: nameOf(tag) ?? "Span", id } : undefined,
      layer: nameOf(tag) === "OC" ? entry : this.marking?.layer,
    };
  }

  private draw(operation: Operation, box: Box, details: Partial<Graphic>): void {
    const visible = intersection(box, this.state.clip);
    if (visible.right < visible.left || visible.bottom < visible.top) return;
    const { stream, state, marking } = this;
    const {
      kind = "image",
      parts = [],
      slants = [],
      opaque = false,
      movable = false,
      image,
      start = operation.start,
    } = details;
    const [{ end }, order] = [operation, this.reading.operations];
    this.reading.graphics.push({
      stream,
      start,
      end,
      state,
      marking,
      order,
      kind,
      box: visible,
      parts,
      slants,
      opaque,
      movable,
      image,
    });
  }

  private get paintsOver(): boolean {
    const { blended, fill } = this.state;
    return !blended && fill.alpha === undefined && fill.pattern === undefined;
  }

  private paintPath(operation: Operation): void {
    const { path, state } = this;
    const { operator } = operation;
    this.path = undefined;
    if (!path || path.sides.length === 0) return;
    if (operator === "s" || operator.startsWith("b")) path.add("h", [], state.matrix);
    if (operator !== "n") {
      const kind = /^s$/i.test(operator) ? "stroke" : "fill";
      const pen = /^f/i.test(operator)
        ? 0
        : (state.lineWidth * Math.hypot(state.matrix[0], state.matrix[1])) / 2;
      this.draw(operation, grow(path.box, pen), {
        kind,
        start: path.start,
        parts: path.sides.map((side) => grow(side, pen)),
        slants: path.slants,
        opaque: kind === "fill" && path.isRectangle && this.paintsOver,
        movable: !path.clips,
      });
    }
    if (path.clips) this.state = { ...state, clip: intersection(state.clip, path.box) };
  }

  private callObject(operation: Operation): void {
    const { state, stream, reading } = this;
    const { operands, start, end } = operation;
    const entry = resourceOf(stream.resources, "XObject", operands[0]);
    const object = stream.resources?.context.lookup(entry);
    const call: ContentStream["calls"][number] = { name: nameOf(operands[0]) ?? "", start, end };
    stream.calls.push(call);
    if (!(object instanceof PDFRawStream)) return;
    if (nameAt(object, "Subtype") !== "Form") {
      const masked = ["SMask", "Mask"].some((key) => entryAt(object, key));
      const stencil = entryAt(object, "ImageMask")?.toString() === "true";
      const opaque = !masked && !stencil && this.paintsOver;
      const slants = slantsOf(UNIT_SQUARE, state.matrix);
      this.draw(operation, transformBox(state.matrix, UNIT_SQUARE), {
        opaque,
        movable: true,
        image: entry,
        slants,
      });
      return;
    }
    if (reading.forms.includes(object) || reading.forms.length >= DEEPEST_FORM) return;
    const matrix = multiply(toMatrix(numbersAt(object, "Matrix")), state.matrix);
    const bounds = toBox(numbersAt(object, "BBox"));
    const clip = areaOf(bounds) > 0 ? intersection(state.clip, transformBox(matrix, bounds)) : state.clip;
    const resources = dictAt(object, "Resources") ?? stream.resources;
    call.stream = { source: streamText(object), resources, form: object, calls: [] };
    const layer = object.dict.get(PDFName.of("OC"));
    const marking = layer ? { stream, start, end, parent: this.marking, layer } : this.marking;
    const blended = !this.paintsOver;
    reading.forms.push(object);
    new StreamReader(reading, call.stream, { ...state, matrix, clip, blended }, marking).run();
    reading.forms.pop();
  }
}

/** Everything that a page draws, in order, with the place of each operator. */
export function readContent(page: PDFPage): PageContent {
  const contents = entryAt(page.node, "Contents");
  const parts = contents instanceof PDFArray ? itemsOf(contents) : [contents];
  if (page.node.has(PDFName.of("Contents")) && parts.some((part) => !(part instanceof PDFRawStream))) {
    throw new Error("its content is missing or damaged");
  }
  const resources = asDict(
    page.doc.context.lookup(page.node.getInheritableAttribute(PDFName.of("Resources"))),
  );
  const root: ContentStream = { source: parts.map(streamText).join("\n"), resources, calls: [] };
  const reading: Reading = { shows: [], graphics: [], lacksFont: false, operations: 0, forms: [] };
  const reader = new StreamReader(reading, root, initialState(visibleBox(page)));
  reader.run();
  const closing =
    (reader.inText ? "ET " : "") + "EMC ".repeat(reader.openMarkings) + "Q ".repeat(reader.saved.length);
  const { shows, graphics, lacksFont } = reading;
  return { root, shows, graphics, lacksFont, closing, surplusRestores: reader.surplusRestores };
}
