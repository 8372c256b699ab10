import type { Settings } from "@isoglot/model";
import { namedIn } from "./choose.js";
import { findProvider } from "./table.js";

/** The settings with another model. A key or URL that was given for one provider never goes to another. */
export function withModel(settings: Settings, model: string): Settings {
  const wanted = findProvider(model.split(":")[0]);
  if (!wanted) return { ...settings, model };
  const isModule = settings.provider !== undefined && !findProvider(settings.provider);
  if (!isModule && namedIn(settings).row === wanted) return { ...settings, model };
  return { ...settings, provider: wanted.name, model, base_url: undefined, key: undefined };
}
