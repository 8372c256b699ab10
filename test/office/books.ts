import { createZip } from "@isoglot/platform/zip";

const XHTML = "application/xhtml+xml";

const page = (title, body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" xml:lang="en"><head><title>${title}</title></head><body>${body}</body></html>`;

const NCX = `<ncx xmlns="http://www.daisy.org/z3986/2005/ncx/" version="2005-1" xml:lang="en"><docTitle><text>The garden year</text></docTitle><docAuthor><text>Allotment Society</text></docAuthor><navMap><navPoint id="one"><navLabel><text>Early spring</text></navLabel><content src="text/first%20chapter.xhtml"/></navPoint></navMap></ncx>`;
const NAVIGATION = page(
  "Contents",
  '<nav epub:type="toc"><ol><li><a href="text/first%20chapter.xhtml">Early spring</a></li></ol></nav>',
);

/** A book of one chapter. The manifest lists the contents first, and the spine does not. */
export function book(body, { version = 3, metadata = "", items = "", spine = "", files = {} } = {}) {
  const navigation =
    version === 3 ? `<item id="nav" href="nav.xhtml" media-type="${XHTML}" properties="nav"/>` : "";
  const content = [
    '<metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier id="id">garden-year</dc:identifier>',
    `<dc:title>The garden year</dc:title><dc:creator>Allotment Society</dc:creator><dc:language>en</dc:language>${metadata}</metadata>`,
    `<manifest>${navigation}<item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/>`,
    `<item id="one" href="text/first%20chapter.xhtml" media-type="${XHTML}"/>${items}</manifest>`,
    `<spine toc="ncx"><itemref idref="one"/>${spine}</spine>`,
    '<guide><reference type="text" title="Start here" href="text/first%20chapter.xhtml"/></guide>',
  ];
  return createZip({
    mimetype: "application/epub+zip",
    "META-INF/container.xml":
      '<container xmlns="urn:oasis:names:tc:opendocument:xmlns:container" version="1.0"><rootfiles><rootfile full-path="book/package.opf" media-type="application/oebps-package+xml"/></rootfiles></container>',
    "book/package.opf": `<package xmlns="http://www.idpf.org/2007/opf" version="${version}.0" unique-identifier="id">${content.join("")}</package>`,
    "book/toc.ncx": NCX,
    "book/text/first chapter.xhtml": page("Early spring", body),
    ...(version === 3 && { "book/nav.xhtml": NAVIGATION }),
    ...files,
  });
}
