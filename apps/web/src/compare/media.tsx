import { useEffect, useState } from "react";
import { Notice } from "../ui/states";
import { MarkedSheet } from "./marked-sheet";
import { outlineAt, type Pointing } from "./pointing";
import type { Preview } from "./use-preview";

interface MediaProps {
  preview: Preview;
  label: string;
  pointing: Pointing;
}

function Picture({ preview, label, pointing, ...shared }: MediaProps & { src?: string; onError(): void }) {
  const [size, setSize] = useState<{ width: number; height: number }>();
  const { boxes, spot, onChoose } = pointing;
  const placed = boxes.flatMap((box) => {
    if (!size || box.page !== preview.page) return [];
    const { width, height } = size;
    return {
      ...box,
      left: box.left / width,
      right: box.right / width,
      top: box.top / height,
      bottom: box.bottom / height,
    };
  });

  function choose(x: number, y: number) {
    const segment = outlineAt(placed, x, y)?.segment;
    if (segment) onChoose(segment);
  }

  return (
    <MarkedSheet outlines={spot && placed.filter(({ segment }) => segment === spot.segment)} onPoint={choose}>
      <img
        className="sheet"
        alt={label}
        onLoad={({ currentTarget: { naturalWidth, naturalHeight } }) => {
          const width = preview.fullWidth ?? naturalWidth;
          setSize({ width, height: (naturalHeight * width) / naturalWidth });
        }}
        {...shared}
      />
    </MarkedSheet>
  );
}

function pauseOthers({ currentTarget }: { currentTarget: HTMLMediaElement }): void {
  for (const player of document.querySelectorAll<HTMLMediaElement>("audio, video")) {
    if (player !== currentTarget) player.pause();
  }
}

/** A picture, or a player for sound or video. */
export function Media(props: MediaProps) {
  const {
    preview: { blob },
    label,
  } = props;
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
  if (blob.type.startsWith("image/")) return <Picture {...props} {...shared} />;
  const Player = blob.type.startsWith("audio/") ? "audio" : "video";
  return <Player controls aria-label={label} onPlay={pauseOthers} {...shared} />;
}
