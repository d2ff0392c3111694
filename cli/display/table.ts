import { printable } from "../terminal.ts";
import { clip, widthOf } from "./text-width.ts";

export interface Column {
  title: string;
  alignsRight?: boolean;
  /** Whether its cells may be cut short to fit a terminal. */
  shrinks?: boolean;
}

export interface Look {
  /** `Infinity` where the output is no terminal. */
  width: number;
  colour: boolean;
}

/** Select Graphic Rendition parameters (ECMA-48, section 8.3.117). */
const STYLES = { bold: 1, faint: 2, green: 32, yellow: 33, cyan: 36 } as const;
export type Style = keyof typeof STYLES;

const INDENT = "  ";
const GUTTER = "  ";
const LEAST_WIDTH = 10;
/** One overlong cell must not pad every row to its width. */
const MOST_PADDED_WIDTH = 100;

export function paint(text: string, style: Style | undefined, { colour }: Look): string {
  return colour && style ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** The cells of one row, over as many lines as they need. */
export function flowed(cells: readonly string[], width: number, indent = ""): string[] {
  const lines: string[] = [];
  for (const cell of cells.filter(Boolean)) {
    const joined = lines.length > 0 && lines.at(-1) + GUTTER + cell;
    if (joined && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(clip((lines.length > 0 ? indent + INDENT : indent) + cell, width));
  }
  return lines;
}

/** Columns with no text are left out. Where the rest cannot be made to fit, each row flows over several lines. */
export function tableLines(
  allColumns: readonly Column[],
  allRows: readonly (readonly string[])[],
  look: Look,
  styleOf?: (cell: string, column: Column) => Style | undefined,
): string[] {
  const isUsed = allColumns.map((_, index) => allRows.some((row) => row[index] !== ""));
  const columns = allColumns.filter((_, index) => isUsed[index]);
  const rows = [allColumns.map(({ title }) => title), ...allRows]
    .map((row) => row.filter((_, index) => isUsed[index]).map(printable));
  const natural = columns.map((_, index) => rows.reduce((most, row) => Math.max(most, widthOf(row[index])), 0));

  let excess = natural.reduce((sum, width) => sum + width + GUTTER.length, 0) - look.width;
  const widths = natural.map((width, index) => {
    const cut = columns[index].shrinks ? Math.max(0, Math.min(excess, width - LEAST_WIDTH)) : 0;
    excess -= cut;
    return width - cut;
  });
  if (excess > 0) return rows.slice(1).flatMap((row) => flowed(row, look.width, INDENT));

  return rows.map((row, rowIndex) => {
    const cells = row.map((whole, index) => {
      const text = clip(whole, widths[index]);
      const padding = " ".repeat(Math.max(0, Math.min(widths[index], MOST_PADDED_WIDTH) - widthOf(text)));
      const painted = paint(text, rowIndex === 0 ? "faint" : styleOf?.(text, columns[index]), look);
      return columns[index].alignsRight ? padding + painted : painted + padding;
    });
    return (INDENT + cells.join(GUTTER)).trimEnd();
  });
}
