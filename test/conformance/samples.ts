import { readdirSync } from "node:fs";

/**
 * Each module in samples/ exports `samples`, a list of small English files:
 *
 * - `name`, `mime`, and `content()` giving a string or bytes;
 * - `says`: phrases of it that must be translated, each inside one segment and free of tags;
 * - `read(bytes)`: the visible text by a reader that is not the product's extractor. It throws on an invalid file;
 * - `settings`: optional;
 * - `rewritten`: true where even an unchanged translation changes the file (bilingual files, pictures, sound);
 * - `lossy`: true where `read` is a recogniser, which cannot be expected to give punctuation back;
 * - `converted`: true where it is slowly converted to another format, whose own sample covers the odd answers.
 */
const folder = new URL("./samples/", import.meta.url);
const modules = await Promise.all(readdirSync(folder).map((name) => import(new URL(name, folder).href)));

export const samples = modules.flatMap((module) => module.samples);

/** Readers differ in where they put spaces. */
export const squash = (text) => text.replace(/\s+/g, "");
