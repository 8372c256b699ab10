import { type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import type { Outline } from "./pointing";

interface MarkedSheetProps {
  /** Present on the page that is pointed at, though perhaps empty. */
  outlines?: readonly Outline[];
  /** With the point in shares of the sheet. */
  onPoint(x: number, y: number): void;
  children: ReactNode;
}

const percent = (share: number) => `${share * 100}%`;

/** A page or picture with outlines on it. Its pane, and nothing around that, scrolls to them. */
export function MarkedSheet({ outlines, onPoint, children }: MarkedSheetProps) {
  const sheet = useRef<HTMLDivElement>(null);
  const first = outlines?.[0];
  const isPointedAt = outlines !== undefined;
  const [top, bottom] = [first?.top, first?.bottom];

  useEffect(() => {
    const element = sheet.current;
    const pane = element?.closest(".pane");
    if (!isPointedAt || !element || !pane) return;
    const watcher = new ResizeObserver(() => {
      const own = element.getBoundingClientRect();
      const spare =
        top === undefined || bottom === undefined ? 0 : pane.clientHeight - (bottom - top) * own.height;
      pane.scrollTop +=
        own.top + (top ?? 0) * own.height - pane.getBoundingClientRect().top - Math.max(spare / 2, 8);
    });
    watcher.observe(element);
    return () => watcher.disconnect();
  }, [isPointedAt, top, bottom]);

  function point({ currentTarget, clientX, clientY }: MouseEvent) {
    const { left, top: y, width, height } = currentTarget.getBoundingClientRect();
    onPoint((clientX - left) / width, (clientY - y) / height);
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a short cut; the keyboard reaches every segment in the editor's list
    // biome-ignore lint/a11y/useKeyWithClickEvents: as above
    <div ref={sheet} className="marked" onClick={point}>
      {children}
      {outlines?.map(({ left, top: y, right, bottom: end }) => (
        <i
          key={`${left}/${y}`}
          className="outline"
          style={{
            left: percent(left),
            top: percent(y),
            width: percent(right - left),
            height: percent(end - y),
          }}
        />
      ))}
    </div>
  );
}
