// CSV as RFC 4180 has it, and safe to open in a spreadsheet.

export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs text that starts like this as a formula, quoted or not. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

/** One record, with its line end. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(csvField).join(',')}\r\n`;
}

function csvField(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Spreadsheets in many countries split at a semicolon, which would start a new cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
