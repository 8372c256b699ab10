import { useEffect, useState } from "react";
import { Notice } from "../ui/states";

function pauseOthers({ currentTarget }: { currentTarget: HTMLMediaElement }): void {
  for (const player of document.querySelectorAll<HTMLMediaElement>("audio, video")) {
    if (player !== currentTarget) player.pause();
  }
}

/** A picture, or a player for sound or video. */
export function Media({ blob, label }: { blob: Blob; label: string }) {
  const [url, setUrl] = useState<string>();
  const [hasFailed, setFailed] = useState(false);

  useEffect(() => {
    const made = URL.createObjectURL(blob);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [blob]);

  if (hasFailed)
    return <Notice tone="info">This browser cannot show the file. Download it to open it.</Notice>;
  const shared = { src: url, onError: () => setFailed(true) };
  if (blob.type.startsWith("image/")) return <img className="sheet" alt={label} {...shared} />;
  const Player = blob.type.startsWith("audio/") ? "audio" : "video";
  return <Player controls aria-label={label} onPlay={pauseOthers} {...shared} />;
}
