export { watchFiles } from "./files/watch.js";
