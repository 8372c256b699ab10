import type { Settings } from "@isoglot/model";
import { chooseEngine } from "@isoglot/providers";

/** What the service's own engine can be asked for, beyond a plain translation. */
export interface Abilities {
  instructions: boolean;
  context: boolean;
  glossary: boolean;
}

export async function abilitiesOf(settings: Settings): Promise<Abilities> {
  const { engine } = await chooseEngine(settings, {});
  if (engine.kind === "chat") return { instructions: true, context: true, glossary: true };
  const { takes = [] } = engine;
  return { instructions: false, context: takes.includes("context"), glossary: takes.includes("glossary") };
}
