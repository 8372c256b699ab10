// Every test file gets its own data and settings folders and sees no real key.
// The cache folder is shared, so that packs download once.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const home = mkdtempSync(join(tmpdir(), "isoglot-home-"));
process.env.XDG_DATA_HOME = join(home, "data");
process.env.XDG_CONFIG_HOME = join(home, "config");
for (const name of Object.keys(process.env)) {
  if (
    /_API_KEY$|^DEEPL_|^AZURE_OPENAI_|^GOOGLE_CLOUD_|^OPENAI_API_VERSION$|^REDIS_URL$|^OPENAI_BASE_URL$|^ISOGLOT_(?!TEST_)/.test(
      name,
    )
  )
    delete process.env[name];
}
// With a folder named, OCR never asks the model hub, even where the test copy could not be made.
process.env.ISOGLOT_OCR_MODEL_FOLDER = process.env.ISOGLOT_TEST_OCR_MODELS ?? join(home, "no-ocr-models");
afterAll(() => rmSync(home, { recursive: true, force: true }));
