import type { Character } from "./characters.js";

const BULLET = /^[•◦▪▫■□●○◆◇►▶▸‣⁃∙➢➤✓✔❏❑❖★☐☑☒\p{Co}]$/u;
/** These also occur inside a sentence, so that only the space after them makes them markers. */
const NUMBER_OR_DASH =
  /^(?:[-–—*·o]|[([]?(?:\d{1,3}|[a-zA-Z]|[ivx]{1,5}|[IVX]{1,5})[.)\]]|(?:\d{1,2}|[A-Z])(?:\.\d{1,3})+\.?|\d{1,2}|[①-⑳])$/u;

export function textOf(characters: readonly Character[]): string {
  return characters.map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text)).join("");
}

export function isBullet(characters: readonly Character[]): boolean {
  return characters.length === 1 && BULLET.test(textOf(characters));
}

export function isMarker(characters: readonly Character[]): boolean {
  if (characters.length > 10) return false;
  const unnamed = characters.length === 1 && characters[0]?.text === "";
  return unnamed || isBullet(characters) || NUMBER_OR_DASH.test(textOf(characters));
}
