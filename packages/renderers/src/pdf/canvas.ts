import { type PDFObject, PDFObjectParser } from "@cantoo/pdf-lib";
import type { Box, PdfPaint } from "@isoglot/model";
import { FLIP, heightOf, type Matrix, multiply, widthOf } from "@isoglot/page/geometry";
import type { Resources } from "./resources.js";
import { hexOf, numeral, numerals } from "./syntax.js";

export interface ShownGlyph {
  font: PDFObject;
  code: string;
  /** From ems to page space. */
  matrix: Matrix;
  /** In ems; absent in a font that writes downward. */
  advance?: number;
}

/** An open text object. Positions are in ems of its matrix. */
interface TextObject {
  matrix: Matrix;
  size: number;
  font?: PDFObject;
  line: [x: number, y: number];
  pen: number | undefined;
  shown: string;
}

const DEVICE_OPERATORS: Record<string, string> = {
  "/DeviceGray": "g",
  "/DeviceRGB": "rg",
  "/DeviceCMYK": "k",
};

/** Writes operators that draw in page space. Glyphs that follow one another share an operator. */
export class Canvas {
  readonly resources: Resources;
  private readonly operators: string[] = [];
  private readonly objects = new Map<string, PDFObject>();
  private text: TextObject | undefined;
  private lastPaint: PdfPaint | undefined;
  private fill = "";
  private alpha = 1;

  constructor(resources: Resources) {
    this.resources = resources;
  }

  write(operators: string): void {
    this.flush();
    if (this.text) this.operators.push("ET");
    this.text = undefined;
    this.operators.push(operators);
  }

  /** Runs operators in a space of their own, given by its matrix to page space. */
  within(matrix: Matrix, operators: string): void {
    this.write(`q ${numerals(multiply(matrix, FLIP))} cm ${operators} Q`);
  }

  rectangle(matrix: Matrix, box: Box, painting = "f"): void {
    this.within(matrix, `${numerals([box.left, box.top, widthOf(box), heightOf(box)], 2)} re ${painting}`);
  }

  /** The operators that choose a colour. */
  colour({ space, values, pattern }: PdfPaint, use: "fill" | "stroke"): string {
    const cased = (operator: string) => (use === "fill" ? operator : operator.toUpperCase());
    const device = DEVICE_OPERATORS[space];
    if (device && values.length > 0) return `${numerals(values)} ${cased(device)}`;
    const name = space.startsWith("/") ? space : this.resource("ColorSpace", space);
    const operands = `${numerals(values)} ${pattern ? this.resource("Pattern", pattern) : ""}`.trim();
    return `${name} ${cased("cs")} ${operands && `${operands} ${cased("scn")}`}`;
  }

  paint(paint: PdfPaint): void {
    if (paint === this.lastPaint) return;
    this.lastPaint = paint;
    const { alpha = 1 } = paint;
    const fill = this.colour(paint, "fill");
    if (fill === this.fill && alpha === this.alpha) return;
    this.flush();
    this.operators.push(fill);
    if (alpha !== this.alpha)
      this.operators.push(`${this.resource("ExtGState", `<</ca ${alpha}/CA ${alpha}>>`)} gs`);
    this.fill = fill;
    this.alpha = alpha;
  }

  show({ font, code, matrix, advance }: ShownGlyph): void {
    const text = this.textObjectFor(matrix);
    const [a, b, c, d, originX, originY] = text.matrix;
    const [dx, dy, determinant] = [matrix[4] - originX, matrix[5] - originY, a * d - b * c];
    const [x, y] = [(dx * d - dy * c) / determinant, (dy * a - dx * b) / determinant];
    if (font !== text.font) {
      this.flush();
      this.operators.push(`${this.resources.nameOf("Font", font)} ${numeral(text.size)} Tf`);
      text.font = font;
    }
    if (text.pen === undefined || Math.abs(y - text.line[1]) * text.size > 0.02) {
      this.flush();
      const step = [x - text.line[0], y - text.line[1]].map((ems) => Number(numeral(ems * text.size, 2)));
      this.operators.push(`${numerals(step)} Td`);
      text.line = [text.line[0] + (step[0] ?? 0) / text.size, text.line[1] + (step[1] ?? 0) / text.size];
      text.pen = text.line[0];
    }
    const adjustment = Math.round((text.pen - x) * 1000);
    const kerned = Math.abs(adjustment) > 2;
    text.shown += kerned ? `>${adjustment}<${hexOf(code)}` : hexOf(code);
    text.pen = advance === undefined ? undefined : text.pen + advance - (kerned ? adjustment / 1000 : 0);
  }

  finish(): string {
    this.write("");
    return this.operators.join("\n");
  }

  private resource(kind: "ColorSpace" | "Pattern" | "ExtGState", written: string): string {
    const { context } = this.resources.dict;
    const object =
      this.objects.get(written) ??
      PDFObjectParser.forBytes(Buffer.from(`${written} `, "latin1"), context).parseObject();
    this.objects.set(written, object);
    return this.resources.nameOf(kind, object);
  }

  private textObjectFor(matrix: Matrix): TextObject {
    const open = this.text;
    if (open?.matrix.every((value, index) => index > 3 || Math.abs(value - (matrix[index] ?? 0)) < 1e-4))
      return open;
    this.flush();
    const size = Number(numeral(Math.hypot(matrix[2], matrix[3]))) || 1;
    const [a, b, c, d, x, y] = multiply(matrix, FLIP);
    this.operators.push(
      `${open ? "" : "BT "}${numerals([a / size, b / size, c / size, d / size])} ${numerals([x, y], 2)} Tm`,
    );
    this.text = { matrix, size, line: [0, 0], pen: 0, shown: "" };
    return this.text;
  }

  private flush(): void {
    if (!this.text?.shown) return;
    this.operators.push(`[<${this.text.shown}>]TJ`.replace("[<>", "["));
    this.text.shown = "";
  }
}
