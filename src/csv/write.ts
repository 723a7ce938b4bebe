import Papa from "papaparse";
/** One value in a CSV row. Null is an empty cell. */
export type Cell = string | number | boolean | null;

/**
 * Text that a spreadsheet would run, also behind blanks. A plain negative number is left alone, as exact
 * amounts arrive as text. Papa Parse's own pattern would escape those, and miss text with a line break.
 */
const FORMULA = /^(?!-\d+(\.\d+)?$)([\t\r\n]|\s*[=+\-@＝＋－＠])/;

export function linesOf(rows: Cell[][]): string {
  return `${Papa.unparse(rows, { escapeFormulae: FORMULA, newline: "\r\n" })}\r\n`;
}

/** How many rows a file reads at a time. */
export const CSV_PAGE_SIZE: number = 1000;

/** A CSV file whose rows have yet to be read. */
export type CsvFile = {
  filename: string;
  columns: readonly string[];
  /** How many rows there are, so that too many can be refused before the first is sent. */
  total: number;
  /** At most `CSV_PAGE_SIZE` rows in each. */
  pages: AsyncIterable<Cell[][]>;
};
