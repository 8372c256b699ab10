import stringWidth from "string-width";

/** Lines of aligned columns. Numbers align right. */
export function formatTable(rows: readonly (readonly (string | number)[])[]): string {
  const widths: number[] = [];
  const numeric = new Set<number>();
  for (const row of rows) {
    for (const [column, cell] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, stringWidth(String(cell)));
      if (typeof cell === "number") numeric.add(column);
    }
  }
  const pad = (cell: string | number, column: number) => {
    const space = " ".repeat((widths[column] ?? 0) - stringWidth(String(cell)));
    return numeric.has(column) ? space + cell : cell + space;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
