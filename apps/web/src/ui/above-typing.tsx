import { type ReactNode, useLayoutEffect, useRef } from "react";

/** Where its content grows or shrinks while someone types below it, the page scrolls so that their field stays put. */
export function AboveTyping({ children }: { children: ReactNode }) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    let height = element.offsetHeight;
    const watcher = new ResizeObserver(() => {
      const { activeElement } = document;
      if (activeElement instanceof HTMLElement && activeElement.isContentEditable)
        scrollBy(0, element.offsetHeight - height);
      height = element.offsetHeight;
    });
    watcher.observe(element);
    return () => watcher.disconnect();
  }, []);
  return (
    <div ref={box} className="above-typing">
      {children}
    </div>
  );
}
