import { messageOf } from "@isoglot/model";
import { FileUp } from "lucide-react";
import { useEffect, useState } from "react";
import { navigate } from "../shell/route";
import { Empty } from "../ui/states";
import { showToast } from "../ui/toasts";
import { addFiles, filesOfDrop } from "./picked-files";

async function takeDrop(transfer: DataTransfer): Promise<void> {
  try {
    const files = await filesOfDrop(transfer);
    if (files.length === 0) return showToast("That folder holds no files.", "error");
    await addFiles(files);
    navigate("#/files");
  } catch (error) {
    showToast(`The files cannot be read: ${messageOf(error)}`, "error");
  }
}

/** Takes files that are dropped anywhere on the page. */
export function DropOverlay() {
  // Each element that the pointer crosses reports an entry and an exit.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    function on(
      type: "dragenter" | "dragleave" | "dragover" | "drop",
      act?: (transfer: DataTransfer) => void,
    ) {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        act?.(event.dataTransfer);
      };
      addEventListener(type, listener, listening);
    }
    on("dragenter", () => setDepth((now) => now + 1));
    on("dragleave", () => setDepth((now) => Math.max(now - 1, 0)));
    on("dragover");
    on("drop", (transfer) => {
      setDepth(0);
      takeDrop(transfer);
    });
    return () => listening.abort();
  }, []);

  if (depth === 0) return null;
  return (
    <div className="drop-overlay">
      <Empty icon={FileUp} title="Drop files or folders to translate them" />
    </div>
  );
}
