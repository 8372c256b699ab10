import { findBreakPoints } from "../typesetting/break-points.js";

/** Divides a text in proportion to some lengths, cutting only where a line may break. */
export function shareText(text: string, lengths: readonly number[]): string[] {
  const points = [...findBreakPoints(text), text.length];
  const total = lengths.reduce((sum, length) => sum + length, 0);
  let [reached, start] = [0, 0];
  return lengths.map((length) => {
    reached += length;
    const ideal = (text.length * reached) / total;
    const end = points.reduce((a, b) => (Math.abs(b - ideal) < Math.abs(a - ideal) ? b : a));
    const part = text.slice(start, end).trim();
    start = end;
    return part;
  });
}
