export { addStubs } from "./add-stubs.js";
export { checkAgainstGlossary } from "./check-files.js";
export { coverageOf, languagesOf } from "./coverage.js";
export { writeReviewTable } from "./review-table.js";
export { USUAL_GLOSSARIES, writeStarter } from "./starter.js";
