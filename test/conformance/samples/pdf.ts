import { buildPdf, lines, PROSE, runs, text } from "../../pdf/build.js";
import { popplerText, qpdf } from "../../pdf/readers.js";

export const samples = [
  {
    name: "river.pdf",
    mime: "application/pdf",
    content: () =>
      buildPdf([
        text(40, 60, "Along the river", { font: "bold", size: 18 }) +
          lines(40, 140, PROSE) +
          runs(40, 260, [["Bring your "], ["warmest coat", { font: "bold" }], [" and type <g1> to start."]]),
      ]),
    says: ["Along the river", "runs for many miles", "warmest coat"],
    read: (bytes) => popplerText(qpdf(bytes), "-raw"),
  },
];
