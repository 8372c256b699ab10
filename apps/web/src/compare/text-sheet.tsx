const MOST_ROWS = 1000;

const linesOf = (text: string) => text.split(/(?<=\n)/);

interface TextSheetProps {
  text: string;
  /** The text on the other side. Where it has as many lines, each stays level with its counterpart. */
  other?: string;
  language?: string;
}

export function TextSheet({ text, other, language }: TextSheetProps) {
  const lines = linesOf(text);
  const isLevel = other !== undefined && linesOf(other).length === lines.length;
  const size = isLevel ? Math.ceil(lines.length / MOST_ROWS) : lines.length;
  const starts = Array.from({ length: Math.ceil(lines.length / size) }, (_, row) => row * size);
  return (
    <pre className="sheet" lang={language} style={{ gridRow: `1 / span ${starts.length}` }}>
      {starts.map((start) => (
        <span key={start}>{lines.slice(start, start + size).join("")}</span>
      ))}
    </pre>
  );
}
