// Test pictures are lettered by Pango, inside sharp, so that the product's own text setting plays no part in them.
import { escapeXmlText } from "@isoglot/model";
import { baseFace } from "@isoglot/page/fonts";
import sharp from "sharp";

/** `x` and `y` are the top left corner of the ink, or its middle where `centred`. */
async function letter({
  text,
  x,
  y,
  size = 28,
  color = "#111",
  family = "Arimo",
  bold,
  centred,
  file,
  ...rest
}) {
  const { data, info } = await sharp({
    text: {
      text: `<span foreground="${color}">${escapeXmlText(text)}</span>`,
      font: `${family} ${bold ? "Bold " : ""}${size}px`,
      fontfile: file ?? baseFace({ family, bold }).path,
      rgba: true,
      ...rest,
    },
  })
    .png()
    .toBuffer({ resolveWithObject: true });
  const [left, top] = centred ? [x - info.width / 2, y - info.height / 2] : [x, y];
  return { input: data, left: Math.round(left), top: Math.round(top) };
}

/** A PNG of SVG shapes with texts over them. */
export async function drawPicture({ width = 640, height = 360, ground = "#fff", shapes = "", texts = [] }) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <rect width="${width}" height="${height}" fill="${ground}"/>${shapes}</svg>`;
  const layers = [];
  for (const text of texts) layers.push(await letter(text));
  return sharp(Buffer.from(svg)).composite(layers).png().toBuffer();
}
