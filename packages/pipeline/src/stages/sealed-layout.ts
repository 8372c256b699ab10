import type { Layout } from "@isoglot/model";

/** It stands in for a layout on its way from one stage process to another, and means nothing elsewhere. */
interface SealedLayout {
  kind: "sealed";
  json: Uint8Array;
}

/** A layout is mostly small objects, which cost the process in between dearly to rebuild, hold and send on. */
export function sealLayout(layout: Layout): Layout {
  const sealed: SealedLayout = { kind: "sealed", json: Buffer.from(JSON.stringify(layout)) };
  return sealed as unknown as Layout;
}

export function unsealLayout(given: Layout): Layout {
  const layout = given as Layout | SealedLayout;
  if (layout.kind !== "sealed") return layout;
  const { buffer, byteOffset, length } = layout.json;
  return JSON.parse(Buffer.from(buffer, byteOffset, length).toString());
}
