export { writeHtmlReport } from "./html-report.js";
export { labelHistory } from "./label-history.js";
export {
  type Count,
  countLabels,
  localTime,
  pairOf,
  rankingsOf,
  type Statistics,
  statisticsOf,
} from "./statistics.js";
export { writeXmlReport } from "./xml-report.js";
