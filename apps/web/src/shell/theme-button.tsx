import { Moon, Sun } from "lucide-react";
import { useState } from "react";
import { recall, remember } from "../browser-storage";
import { IconButton } from "../ui/buttons";

type Theme = "light" | "dark";

const systemTheme = (): Theme => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

function applyTheme(theme: Theme | undefined): void {
  document.documentElement.dataset.theme = theme ?? "system";
}

applyTheme(recall<Theme>("theme"));

export function ThemeButton() {
  const [theme, setTheme] = useState(() => recall<Theme>("theme") ?? systemTheme());
  const other = theme === "dark" ? "light" : "dark";

  function toggle() {
    // Choosing what the system has goes back to following it.
    const kept = other === systemTheme() ? undefined : other;
    remember("theme", kept);
    applyTheme(kept);
    setTheme(other);
  }

  return (
    <IconButton icon={other === "dark" ? Moon : Sun} label={`Use the ${other} theme`} onClick={toggle} />
  );
}
