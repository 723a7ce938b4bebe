import Papa from "papaparse";
import { type Columns, columnsOf, countHeadings, keyOf } from "../../csv/columns";
import { FileTooLarge, unreadable } from "../../csv/faults";

/** The most that one request takes. */
export const IMPORT_LIMITS = { rows: 10_000, bytes: 10_000_000 } as const;

/** Empty cells and blank rows take memory too, far more than the byte that each is in the file. */
const MAX_CELLS = 1_500_000;
const MAX_COLUMNS = 500;

const DELIMITERS = [",", ";", "\t", "|"];

/** One file can mix its line endings, and some programs double the carriage return. */
const LINE_END = /\r{1,2}\n|\r/g;

/** The header is looked for this far down. */
const HEAD = { rows: 100, characters: 100_000 };

/** A row that is not blank. `damage` says why its cells cannot be trusted. */
export type TableRow = { number: number; cells: string[]; damage: string | null };

export type Table = { columns: Columns; rows: TableRow[] };

type Header = { delimiter: string; number: number; cells: string[]; known: number };

/** The first row that names the most columns, under whichever delimiter lets it. */
function findHeader(text: string): Header {
  const head = text.slice(0, HEAD.characters);
  const candidates = DELIMITERS.flatMap((delimiter) =>
    Papa.parse<string[]>(head, { delimiter, newline: "\n", preview: HEAD.rows }).data.map((cells, index) => ({
      delimiter,
      number: index + 1,
      cells,
      known: cells.length > MAX_COLUMNS ? 0 : countHeadings(cells),
    })),
  );
  const header = candidates.sort((a, b) => b.known - a.known)[0];
  if (header && header.known >= 2) return header;
  return unreadable(
    1,
    "No header row was found. It names id, email, name, price_id, start_date and paid_until.",
  );
}

/** The text without what spreadsheets leave after the last row, which can be a million empty ones. */
function withoutTail(text: string): string {
  let end = text.length;
  while (end > 0 && " \t\r\n,;|\0\x1a".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function requireFewCells(text: string, delimiter: string): void {
  let count = 0;
  for (const separator of [delimiter, "\n", "\r"]) {
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) {
      if (++count > MAX_CELLS)
        throw new FileTooLarge(`The file has more than ${MAX_CELLS.toLocaleString("en")} cells`);
    }
  }
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** Splits a file's text into rows. Titles above the header, blank rows and repeats of the header are left out. */
export function readTable(written: string): Table {
  const trimmed = withoutTail(written);
  const { delimiter, ...header } = findHeader(trimmed.slice(0, HEAD.characters).replace(LINE_END, "\n"));
  const columns = columnsOf(header.cells, header.number);
  requireFewCells(trimmed, delimiter);
  const width = header.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  const keys = header.cells.slice(0, width).map(keyOf);

  const used = new Set([...columns.fields.values(), ...columns.metadata.values()].map(({ index }) => index));

  const rows: TableRow[] = [];
  let number = 0;
  Papa.parse<string[]>(trimmed.replace(LINE_END, "\n"), {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text before the first step, so it could not stop early.
    fastMode: false,
    step({ data: cells, errors }) {
      if (++number <= header.number || cells.every(isBlank)) return;
      if (keys.every((key, index) => keyOf(cells[index] ?? "") === key)) return;
      if (rows.length === IMPORT_LIMITS.rows)
        throw new FileTooLarge(`The file has more than ${IMPORT_LIMITS.rows.toLocaleString("en")} rows`);
      const damage =
        errors.length > 0
          ? 'A quote is left open, or text follows it. Write a quote inside quotes as "".'
          : cells.slice(width).every(isBlank)
            ? null
            : "The row has more cells than the header. Put quotes around text that holds the delimiter.";
      // A wide export is mostly columns that nobody reads, and that need not stay in memory.
      rows.push({ number, cells: cells.map((cell, index) => (used.has(index) ? cell : "")), damage });
    },
  });
  return { columns, rows };
}
