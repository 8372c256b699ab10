export { type Adoption, type AdoptRequest, adoptTranslations } from "./adopt.js";
