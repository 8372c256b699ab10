import { CircleAlert, CircleCheck } from "lucide-react";
import { createStore, useStore } from "../store";

interface Toast {
  message: string;
  tone: "good" | "error";
}

const SHOWN_MS = { good: 4000, error: 10_000 };

const toasts = createStore<Toast[]>([]);

const dismiss = (toast: Toast) => toasts.set(toasts.get().filter((other) => other !== toast));

export function showToast(message: string, tone: Toast["tone"] = "good"): void {
  const toast = { message, tone };
  toasts.set([...toasts.get().filter((other) => other.message !== message), toast]);
  setTimeout(() => dismiss(toast), SHOWN_MS[tone]);
}

export function Toasts() {
  return (
    <div className="toasts" aria-live="polite">
      {useStore(toasts).map((toast) => (
        <button
          type="button"
          key={toast.message}
          className="toast"
          title="Dismiss"
          onClick={() => dismiss(toast)}
        >
          {toast.tone === "good" ? <CircleCheck /> : <CircleAlert />}
          {toast.message}
        </button>
      ))}
    </div>
  );
}
