// Cuts a CSV file of any size into parts that the import route takes, each a whole CSV file in itself.
import { closeSync, openSync, readSync } from "node:fs";
import { indexOfField } from "../src/csv/columns";
import { type ByteSource, CHUNK_BYTES, detectEncoding } from "../src/csv/encoding";
import { unreadable } from "../src/csv/faults";
import { type CsvReader, type CsvRow, IMPORT_LIMITS, openCsv } from "../src/csv/read";

/** What one request sends. */
export type Part = {
  /** Repeats everything down to the header, and then has the part's own rows. */
  text: string;
  /** Those rows, each with its number in the whole file. */
  rows: { number: number; id: string | undefined }[];
  /** Turns a row's number in the part into its number in the file. */
  rowInFile(row: number): number;
};

type Limits = { rows: number; bytes: number };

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
  const room = limits.bytes - Buffer.byteLength(csv.preamble);
  let held: CsvRow[] = [];
  let bytes = 0;
  for (const row of csv.rows()) {
    const size = Buffer.byteLength(row.text);
    if (size > room) unreadable(row.number, "The row is too long to import.");
    if (held.length === limits.rows || bytes + size > room) {
      yield partOf(csv, held);
      [held, bytes] = [[], 0];
    }
    held.push(row);
    bytes += size;
  }
  if (held.length > 0) yield partOf(csv, held);
}

/** The file's parts. Each pass over them reads the file again, and holds one part in memory. Throws `BadFile`. */
export function readParts(file: string, limits: Limits = IMPORT_LIMITS): Iterable<Part> {
  const source = fileSource(file);
  const csv = openCsv(source, detectEncoding(source));
  return { [Symbol.iterator]: () => cut(csv, limits) };
}
