export { checkTranslation } from "./check-translation.js";
export { type Finding, RULES, type Rule, SEVERITIES, type Severity, toSarif } from "./findings.js";
