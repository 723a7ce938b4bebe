import type { Columns } from "../../csv/columns";
import { columnsOf } from "../../csv/columns";
import { detectEncoding, sourceOf } from "../../csv/encoding";
import { FileTooLarge } from "../../csv/faults";
import type { CsvReader, CsvRow } from "../../csv/read";
import { countSeparators, headingsOf, IMPORT_LIMITS, isBlank, openCsv } from "../../csv/read";
import { formatNumber } from "../../i18n/numbers";

const CHARSET_ADVICE = ", or name its encoding, as in Content-Type: text/csv; charset=windows-1251";

/** A row that is not blank. `damage` says why its cells cannot be trusted. */
export type TableRow = { number: number; cells: string[]; damage: string | null };

export type Table = { columns: Columns; rows: TableRow[] };

/** Empty cells and blank rows take memory too, far more than the byte that each is in the file. */
function requireFewCells({ text, delimiter }: CsvReader): void {
  let count = 0;
  for (const piece of text()) {
    count += countSeparators(piece, delimiter);
    if (count > IMPORT_LIMITS.cells)
      throw new FileTooLarge(`The file has more than ${formatNumber(IMPORT_LIMITS.cells)} cells`);
  }
}

function damageOf({ cells, misquoted }: CsvRow, width: number): string | null {
  if (misquoted) return 'A quote is left open, or text follows it. Write a quote inside quotes as "".';
  if (cells.slice(width).every(isBlank)) return null;
  return "The row has more cells than the header. Put quotes around text that holds the delimiter.";
}

/** Reads a file's columns and rows, within the limits of one request. */
export function readTable(file: Uint8Array, charset?: string): Table {
  const source = sourceOf(file);
  const csv = openCsv(source, detectEncoding(source, charset, CHARSET_ADVICE));
  const columns = columnsOf(csv.header.cells, csv.header.number);
  requireFewCells(csv);

  const width = headingsOf(csv.header).length;
  const used = new Set([...columns.fields.values(), ...columns.metadata.values()].map(({ index }) => index));
  const rows: TableRow[] = [];
  for (const row of csv.rows()) {
    if (rows.length === IMPORT_LIMITS.rows)
      throw new FileTooLarge(`The file has more than ${formatNumber(IMPORT_LIMITS.rows)} rows`);
    // A wide export is mostly columns that nobody reads, and that need not stay in memory.
    const cells = row.cells.map((cell, index) => (used.has(index) ? cell : ""));
    rows.push({ number: row.number, cells, damage: damageOf(row, width) });
  }
  return { columns, rows };
}
