import { hasWords } from "@isoglot/model";

const ADDRESS = /^([a-z][a-z+.-]*:\/\/|mailto:|www\.|[a-z]:\\|\\\\)\S*$|^[^\s@]+@[^\s@]+\.\w+$/i;
const PLACEHOLDER = /^\$?\{.*\}$/;
const ASCII = /^[!-~]+$/;
/** The word in "24-hour" or "3rd-party", unlike the letters of "SKU-1042" or "12-Mar-2024". */
const WORD = /(^|[-/(])[a-z]{4,}($|[-/).,:])/i;
const SERIAL = /^[a-z]+[-/.]\d[\d./-]*$/i;

function isCode(token: string): boolean {
  if (!hasWords(token) || ADDRESS.test(token) || PLACEHOLDER.test(token)) return true;
  if (!ASCII.test(token)) return false;
  if (/^\W*[a-z]\W*$/i.test(token) || token.includes("_")) return true;
  return /\d/.test(token) && (!WORD.test(token) || SERIAL.test(token));
}

/** Whether a cell's text is language, and not a number, date, address or code. Case makes no difference. */
export function isProse(text: string): boolean {
  const trimmed = text.trim();
  if (/^(true|false|#n\/a|#[a-z/0]+[!?]|[\d:/.\s-]+[ap]m)$/i.test(trimmed)) return false;
  return !trimmed.split(/\s+/).every(isCode);
}
