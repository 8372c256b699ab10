import {
  type ExtractContext,
  type Extraction,
  type Extractor,
  hasWords,
  type InnerSource,
  IsoglotError,
  joinPlaces,
  type MailLayout,
  type MailPart,
  splitAtLookalikes,
  UTF8_MARK,
  type Warning,
} from "@isoglot/model";
import { decodeText } from "@isoglot/text/encoding";
import PostalMime, { decodeWords } from "postal-mime";
import { NOT_READ } from "../inner-pictures/hand-back.js";
import { type Entity, headerOf, readMail } from "./read-entities.js";

/** Mail programs find a thread by these, and lists filter by their tag. */
const SUBJECT_PREFIX = /^(?:\s*(?:(?:re|fwd?|aw|wg|sv|vs|tr|rv|enc|antw)(?:\[\d+\])?\s*:|\[[\w.-]+\]))*\s*/i;
const ENCRYPTED = /^(multipart\/encrypted|application\/(x-)?pkcs7-mime)$/;
const SIGNATURE = /^application\/(x-)?(pgp|pkcs7)-signature$/;
const OF_THE_BYTES = ["content-transfer-encoding", "content-length", "content-md5"];
const BODY_NAMES: Record<string, [path: string, place: string]> = {
  "text/plain": ["body.txt", "text body"],
  "text/html": ["body.html", "HTML body"],
};

/** A signature's logo is rarely larger. */
const LOGO_BYTES = 50_000;
const PICTURES_NOT_READ: Warning = { code: "text-skipped", ...NOT_READ, place: "HTML body" };

type Found = Extraction<MailLayout> & { inner: InnerSource[] };

const latin1 = (bytes: Uint8Array) =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];
/** Old Macs end a line with a carriage return alone, which postal-mime does not know. */
const withLineFeeds = (part: Uint8Array) =>
  part.includes(LINE_FEED) ? part : part.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte));
const entitiesOf = (entity: Entity): Entity[] => [entity, ...entity.children.flatMap(entitiesOf)];

function addSubject(found: Found, mail: Entity, { from }: ExtractContext): void {
  const header = headerOf(mail, "subject");
  if (!header?.value) return;
  const subject = decodeWords(decodeText(Buffer.from(header.value, "latin1"), { from }).text);
  const prefix = SUBJECT_PREFIX.exec(subject)?.[0] ?? "";
  const text = subject.slice(prefix.length);
  if (!hasWords(text) || splitAtLookalikes(text).length > 1) return;
  found.segments.push({ id: "subject", text, place: "subject", context: { role: "mail subject" } });
  found.layout.subject = { start: header.start, end: header.end, segment: "subject", prefix };
}

function addPart(
  found: Found,
  entity: Entity,
  kind: MailPart["kind"],
  source: Omit<InnerSource, "id">,
): void {
  const { bodyStart: start, end, headersEnd, type, headers } = entity;
  const id = `part-${found.inner.length + 1}`;
  const outdated = headers
    .filter(({ name }) => OF_THE_BYTES.includes(name) || (name === "content-type" && kind === "body"))
    .map(({ value: _, ...header }) => header);
  found.layout.parts.push({ id, kind, type, start, end, headersEnd, outdated });
  found.inner.push({ id, ...source });
}

/** Returns the name of an attachment that is left as it is. */
async function readLeaf(
  found: Found,
  entity: Entity,
  bytes: Uint8Array,
  { name, nesting, settings }: ExtractContext,
): Promise<string | undefined> {
  const part = await PostalMime.parse(withLineFeeds(bytes.subarray(entity.start, entity.end)), {
    rfc822Attachments: true,
  });
  const [attached] = part.attachments;
  const [path, place] = BODY_NAMES[entity.type] ?? [];
  if (path && !attached) {
    const text = (entity.type === "text/html" ? part.html : part.text) ?? "";
    if (hasWords(text))
      addPart(found, entity, "body", { path, place, isPart: true, bytes: Buffer.from(UTF8_MARK + text) });
    return undefined;
  }
  if (!attached || SIGNATURE.test(entity.type)) return undefined;
  const isMail = entity.type === "message/rfc822";
  const given = attached.filename?.split(/[\\/]/).at(-1) || (isMail ? "forwarded mail" : entity.type);
  const file = isMail ? "forwarded.eml" : given;
  const content =
    typeof attached.content === "string"
      ? Buffer.from(attached.content)
      : Buffer.from(new Uint8Array(attached.content));
  // A picture that the body shows is part of its design, as one in a Word file is.
  const isShown =
    entity.type.startsWith("image/") && attached.contentId && attached.disposition !== "attachment";
  if (content.length === 0) return undefined;
  if (isShown && !settings.pictures) {
    if (!found.warnings.includes(PICTURES_NOT_READ)) found.warnings.push(PICTURES_NOT_READ);
    return undefined;
  }
  if (!nesting.accepts(file)) return given;
  addPart(found, entity, isMail ? "mail" : "file", {
    path: file,
    place: joinPlaces(nesting.within ? undefined : name, given),
    bytes: content,
    ...(isShown && { picture: { mayBeLogo: content.length < LOGO_BYTES } }),
  });
  return undefined;
}

/** The subject is a segment. Each body and each attachment is an inner document. */
export const extractor: Extractor<MailLayout> = {
  async extract(bytes, context) {
    const mail = readMail(latin1(bytes));
    const entities = entitiesOf(mail);
    if (entities.some(({ type }) => ENCRYPTED.test(type)))
      throw new IsoglotError(
        "password-required",
        "The mail is encrypted, or packed with its signature. Save it decrypted and translate that.",
      );
    const languages = entities.flatMap((entity) => headerOf(entity, "content-language") ?? []);
    const layout: MailLayout = {
      kind: "container",
      parts: [],
      languages: languages.map(({ end, value }) => ({ start: end - value.length, end })),
      isSigned: entities.some(
        (entity) => entity.type === "multipart/signed" || headerOf(entity, "dkim-signature"),
      ),
      statesMime: headerOf(mail, "mime-version") !== undefined,
    };
    const found: Found = { segments: [], layout, warnings: [], inner: [] };
    addSubject(found, mail, context);
    const kept: string[] = [];
    for (const entity of entities.filter(({ type }) => !type.startsWith("multipart/"))) {
      const name = await readLeaf(found, entity, bytes, context);
      if (name) kept.push(name);
    }
    if (kept.length > 0)
      found.warnings.push({
        code: "text-skipped",
        message: `These attachments are left as they are: ${kept.join(", ")}.`,
        place: "attachments",
      });
    return found;
  },

  async verify(bytes) {
    readMail(latin1(bytes));
  },
};
