import { expect, test } from "vitest";
import { rewriteOlderFlags } from "./older-flags.js";

test.each([
  ["--pos noun,verb -l en", "define --pos noun,verb -l en"],
  ["-l ja --pos cat", "define -l ja cat"],
  ["--pos=Nomen Katze", "define --pos Nomen Katze"],
  ["--correction --json", "proofread --json"],
  ["--details -f casual", "styles -f casual"],
  ["--report", "report"],
  ["--report xml --report-out r.xml", "report --format xml --out r.xml"],
  ["--report-out r.html --report", "report --out r.html"],
  ["--show-histories", "history"],
  ["--show-trend", "trend"],
  ["--show-models-list", "models"],
  ["--show-whisper-models", "models --whisper"],
  ["--show-enabled-languages", "languages"],
  ["--server", "serve"],
  ["--server 9000", "serve --port 9000"],
  ["--server 127.0.0.1:9000 -m ollama", "serve --host 127.0.0.1 --port 9000 -m ollama"],
  ["--server [::1]:9000", "serve --host ::1 --port 9000"],
  ["--server 10.0.0.7", "serve --host 10.0.0.7"],
  ["a.docx --client=http://localhost:9000/?a=b", "a.docx --remote http://localhost:9000/?a=b"],
  ["--mcp", "mcp"],
  ["--details --correction", "styles --correction"],
  ["--client", "--client"],
  ["--to de -- --report", "--to de -- --report"],
])("%s is %s", (older, current) => {
  expect(rewriteOlderFlags(older.split(" ")).join(" ")).toBe(current);
});
