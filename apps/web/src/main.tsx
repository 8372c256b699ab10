import "@fontsource-variable/inter";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/translate.css";
import "./styles/jobs.css";
import "./styles/editor.css";
import "./styles/review.css";
import "./styles/history.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { queryClient } from "./api/queries";
import { resumeEdits } from "./editor/outbox";
import { App } from "./shell/app";

resumeEdits();

const root = document.getElementById("root");
if (root) {
  createRoot(root).render(
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>,
  );
}
