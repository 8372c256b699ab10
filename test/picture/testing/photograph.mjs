// A pinhole camera over a desk, so that the product's own geometry plays no part in the test pictures.
import sharp from "sharp";

const DESK = [96, 70, 48];
const radians = (degrees) => (degrees * Math.PI) / 180;

/** The page's own axes, after it is turned about the upright axis, tipped back, and turned in the picture. */
function axesOf({ yaw = 0, pitch = 0, roll = 0 }) {
  const turn = (point, from, to, degrees) => {
    const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
    return point
      .with(from, point[from] * cos - point[to] * sin)
      .with(to, point[from] * sin + point[to] * cos);
  };
  const posed = (axis) => turn(turn(turn(axis, 0, 2, yaw), 2, 1, pitch), 0, 1, roll);
  return [posed([1, 0, 0]), posed([0, 1, 0]), posed([0, 0, 1])];
}

/**
 * A JPEG of a flat picture as a phone takes it: from the side, in uneven light, a little blurred and grainy.
 * `placeOf` says where a point of the page has gone.
 */
export async function photograph(page, pose) {
  const flat = await sharp(page)
    .flatten({ background: "#fff" })
    .toColourspace("srgb")
    .raw()
    .toBuffer({ resolveWithObject: true });
  const { width, height } = flat.info;
  const lens = 1.2 * Math.max(width, height);
  const distance = 1.2 * lens;
  const [across, down, normal] = axesOf(pose);
  const data = Buffer.alloc(3 * width * height);
  let grain = 1;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [rayX, rayY] = [x - width / 2, y - height / 2];
      const reach = (distance * normal[2]) / (rayX * normal[0] + rayY * normal[1] + lens * normal[2]);
      const along = (axis) => reach * (rayX * axis[0] + rayY * axis[1] + lens * axis[2]) - distance * axis[2];
      const [u, v] = [along(across) + width / 2, along(down) + height / 2];
      const isOnPage = u >= 0 && v >= 0 && u < width - 1 && v < height - 1;
      const [first, right, lower] = [3 * (Math.floor(v) * width + Math.floor(u)), u % 1, v % 1];
      const inRow = (start) => flat.data[start] * (1 - right) + flat.data[start + 3] * right;
      const light = 0.95 - (0.25 * x) / width - (0.15 * y) / height;
      grain = (grain * 48_271) % 2_147_483_647;
      for (let channel = 0; channel < 3; channel++) {
        const level = isOnPage
          ? inRow(first + channel) * (1 - lower) + inRow(first + channel + 3 * width) * lower
          : DESK[channel];
        data[at++] = Math.max(0, level * light + (grain % 13) - 6);
      }
    }
  }
  const placeOf = (u, v) => {
    const [x, y, z] = [0, 1, 2].map((axis) => (u - width / 2) * across[axis] + (v - height / 2) * down[axis]);
    return [width / 2 + (lens * x) / (distance + z), height / 2 + (lens * y) / (distance + z)];
  };
  const bytes = await sharp(data, { raw: { width, height, channels: 3 } })
    .blur(0.5)
    .jpeg({ quality: 82 })
    .toBuffer();
  return { bytes, placeOf };
}
