// The one CSV reader. The import route and the import command both use it, so they cannot disagree about a file.
import Papa from "papaparse";
import { countHeadings, keyOf } from "./columns";
import { type ByteSource, decode } from "./encoding";
import { unreadable } from "./faults";

/** The most that one import request takes. */
export const IMPORT_LIMITS = { rows: 10_000, bytes: 10_000_000, cells: 1_500_000 } as const;

const MAX_COLUMNS = 500;

const DELIMITERS = [",", ";", "\t", "|"];

/** One file can mix its line endings, and some programs double the carriage return. */
const LINE_END = /\r{1,2}\n|\r/g;

/** What spreadsheets leave after the last row, which can be a million empty ones. */
const FILLER = " \t\r\n,;|\0\x1a";

/** The header is looked for this far down. */
const HEAD = { rows: 100, characters: 100_000 };

export type CsvRow = {
  /** As a spreadsheet numbers it: from 1, with titles and blank rows counted. */
  number: number;
  cells: string[];
  /** The row as it was written, ending in a line feed unless it is the last. */
  text: string;
  /** Whether a quote is left open or has text after it, so that the cells cannot be trusted. */
  misquoted: boolean;
};

/** An open file. Each of its generators reads the file again, and holds only a piece of it in memory. */
export type CsvReader = {
  delimiter: string;
  header: CsvRow;
  /** The text down to the end of the header. */
  preamble: string;
  text(): Iterable<string>;
  /** The rows below the header, except blank ones and repeats of the header. */
  rows(): Generator<CsvRow>;
};

/** Whether a cell holds nothing but white space. */
export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** Makes every line end in a line feed, and drops the filler at the end of the file. */
function* normalized(pieces: Iterable<string>): Generator<string> {
  // Filler is held back until text follows it, which also keeps a CR and its LF together.
  let held = "";
  for (const piece of pieces) {
    let end = piece.length;
    while (end > 0 && FILLER.includes(piece.charAt(end - 1))) end--;
    if (end > 0) {
      yield (held + piece.slice(0, end)).replace(LINE_END, "\n");
      held = "";
    }
    held += piece.slice(end);
  }
}

function parse(text: string, delimiter: string, firstNumber: number, preview = 0): CsvRow[] {
  const rows: CsvRow[] = [];
  let start = 0;
  // Papa Parse drops a byte-order mark at the start of its text, and its positions would then be out by one.
  Papa.parse<string[]>(`\ufeff${text}`, {
    delimiter,
    newline: "\n",
    preview,
    fastMode: false,
    step({ data: cells, errors, meta: { cursor } }) {
      const misquoted = errors.length > 0;
      rows.push({ number: firstNumber + rows.length, cells, text: text.slice(start, cursor), misquoted });
      start = cursor;
    },
  });
  return rows;
}

function* rowsIn(pieces: Iterable<string>, delimiter: string): Generator<CsvRow> {
  let last: CsvRow | undefined;
  for (const piece of pieces) {
    // The last row of a piece may go on in the next, so it is parsed again with that.
    const rows = parse((last?.text ?? "") + piece, delimiter, last?.number ?? 1);
    last = rows.pop();
    yield* rows;
    if (last && last.text.length > IMPORT_LIMITS.bytes)
      unreadable(last.number, "The row is too long to import. Is a quote left open?");
  }
  if (last) yield last;
}

/** The first row that names the most columns, under whichever delimiter lets it. */
function findHeader(pieces: Iterable<string>): Pick<CsvReader, "delimiter" | "header" | "preamble"> {
  let head = "";
  for (const piece of pieces) {
    head = (head + piece).slice(0, HEAD.characters);
    if (head.length === HEAD.characters) break;
  }
  const candidates = DELIMITERS.flatMap((delimiter) =>
    parse(head, delimiter, 1, HEAD.rows).map((header, index, rows) => ({
      delimiter,
      header,
      above: rows.slice(0, index),
      known: header.cells.length > MAX_COLUMNS ? 0 : countHeadings(header.cells),
    })),
  );
  const [best] = candidates.sort((a, b) => b.known - a.known);
  if (!best || best.known < 2)
    unreadable(1, "No header row was found. It names id, email, name, price_id, start_date and paid_until.");
  const { delimiter, header, above } = best;
  return { delimiter, header, preamble: [...above, header].map(({ text }) => text).join("") };
}

/** The header's cells without the blank ones at its end. */
export function headingsOf({ cells }: CsvRow): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1);
}

/** Finds a file's delimiter and header, or throws `BadFile`. */
export function openCsv(source: ByteSource, encoding: string): CsvReader {
  const text = (): Iterable<string> => normalized(decode(source, encoding));
  const { delimiter, header, preamble } = findHeader(text());
  const keys = headingsOf(header).map(keyOf);
  const repeatsHeader = (cells: string[]): boolean =>
    keys.every((key, index) => keyOf(cells[index] ?? "") === key);
  return {
    delimiter,
    header,
    preamble,
    text,
    *rows() {
      for (const row of rowsIn(text(), delimiter))
        if (row.number > header.number && !row.cells.every(isBlank) && !repeatsHeader(row.cells)) yield row;
    },
  };
}

/** How many delimiters and line ends a text has, which is what the limit on cells counts. */
export function countSeparators(text: string, delimiter: string): number {
  let count = 0;
  for (const separator of [delimiter, "\n"])
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) count++;
  return count;
}
