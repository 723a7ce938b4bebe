// Cuts a CSV file of any size into parts that the import route takes, each a whole CSV file in itself.
import { closeSync, openSync, readSync } from "node:fs";
import { indexOfField } from "../src/csv/columns";
import { type ByteSource, CHUNK_BYTES, detectEncoding } from "../src/csv/encoding";
import { unreadable } from "../src/csv/faults";
import { type CsvReader, type CsvRow, countSeparators, IMPORT_LIMITS, openCsv } from "../src/csv/read";

/** What one request sends. */
export type Part = {
  /** Repeats everything down to the header, and then has the part's own rows. */
  text: string;
  /** Those rows, each with its number in the whole file. */
  rows: { number: number; id: string | undefined }[];
  /** Turns a row's number in the part into its number in the file. */
  rowInFile(row: number): number;
};

type Limits = Record<keyof typeof IMPORT_LIMITS, number>;

function fileSource(file: string): ByteSource {
  return function* () {
    const descriptor = openSync(file, "r");
    try {
      for (;;) {
        const bytes = new Uint8Array(CHUNK_BYTES);
        const length = readSync(descriptor, bytes);
        if (length === 0) return;
        yield bytes.subarray(0, length);
      }
    } finally {
      closeSync(descriptor);
    }
  };
}

function partOf({ preamble, header }: CsvReader, rows: CsvRow[]): Part {
  const idColumn = indexOfField(header.cells, "id");
  return {
    text: preamble + rows.map(({ text }) => text).join(""),
    rows: rows.map(({ number, cells }) => ({
      number,
      id: idColumn === undefined ? undefined : cells[idColumn]?.trim(),
    })),
    rowInFile: (row) => rows[row - header.number - 1]?.number ?? row,
  };
}

function* cut(csv: CsvReader, limits: Limits): Generator<Part> {
  const sizeOf = (text: string): Omit<Limits, "rows"> => ({
    bytes: Buffer.byteLength(text),
    cells: countSeparators(text, csv.delimiter),
  });
  const fits = (held: Limits, row: Omit<Limits, "rows">): boolean =>
    held.rows < limits.rows &&
    held.bytes + row.bytes <= limits.bytes &&
    held.cells + row.cells <= limits.cells;
  const empty = { rows: 0, ...sizeOf(csv.preamble) };
  let held: CsvRow[] = [];
  let used = empty;
  for (const row of csv.rows()) {
    const size = sizeOf(row.text);
    if (!fits(empty, size)) unreadable(row.number, "The row is too long to import.");
    if (!fits(used, size)) {
      yield partOf(csv, held);
      [held, used] = [[], empty];
    }
    held.push(row);
    used = { rows: held.length, bytes: used.bytes + size.bytes, cells: used.cells + size.cells };
  }
  if (held.length > 0) yield partOf(csv, held);
}

/** The file's parts. Each pass over them reads the file again, and holds one part in memory. Throws `BadFile`. */
export function readParts(file: string, limits: Partial<Limits> = {}): Iterable<Part> {
  const source = fileSource(file);
  const csv = openCsv(source, detectEncoding(source));
  return { [Symbol.iterator]: () => cut(csv, { ...IMPORT_LIMITS, ...limits }) };
}
