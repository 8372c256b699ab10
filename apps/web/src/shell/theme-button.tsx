import { Moon, Sun } from "lucide-react";
import { useState, useSyncExternalStore } from "react";
import { recall, remember } from "../browser-storage";
import { IconButton } from "../ui/buttons";

type Theme = "light" | "dark";

const darkness = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (darkness.matches ? "dark" : "light");

function watchSystem(onChange: () => void) {
  darkness.addEventListener("change", onChange);
  return () => darkness.removeEventListener("change", onChange);
}

function applyTheme(theme: Theme | undefined): void {
  document.documentElement.dataset.theme = theme ?? "system";
}

applyTheme(recall<Theme>("theme"));

export function ThemeButton() {
  const [theme, setTheme] = useState(() => recall<Theme>("theme"));
  const system = useSyncExternalStore(watchSystem, systemTheme);
  const other = (theme ?? system) === "dark" ? "light" : "dark";

  function toggle() {
    // Choosing what the system has goes back to following it.
    const kept = other === system ? undefined : other;
    remember("theme", kept);
    applyTheme(kept);
    setTheme(kept);
  }

  return (
    <IconButton icon={other === "dark" ? Moon : Sun} label={`Use the ${other} theme`} onClick={toggle} />
  );
}
