import { describeLanguage, type StyleScriptSlot } from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import { openProperties, printProperties } from "./edit-element.js";
import { isComplexScript, matchTwins } from "./run-language.js";

/** A heading that is bold and large for Latin letters alone would come out plain in Arabic or Thai. */
export function writeStyleScript({ start, end }: StyleScriptSlot, context: SlotContext): string | undefined {
  const isComplex = isComplexScript(describeLanguage(context.target));
  if (context.from === undefined || isComplex === isComplexScript(describeLanguage(context.from)))
    return undefined;
  const properties = openProperties(context.markup([start, end]), "");
  matchTwins(properties, isComplex);
  return printProperties(properties);
}
