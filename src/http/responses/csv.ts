import Papa from "papaparse";
import { Problem } from "../problem";
import { streamed } from "./stream";

/** One value in a CSV row. Null is an empty cell. */
export type Cell = string | number | boolean | null;

/** How many rows a download reads at a time. */
export const CSV_PAGE_SIZE: number = 1000;

/** At one D1 call a page, this keeps a download under 500 calls, with room for the rest of its request. */
export const MAX_CSV_PAGES: number = 450;

/** A file to download, and the rows that fill it. */
export type CsvDownload = {
  filename: string;
  columns: readonly string[];
  /** How many rows there are, so that too many can be refused before the first is sent. */
  total: number;
  /** What to do about a file that is too large, such as "Ask for a shorter window." */
  advice: string;
  /** One D1 call for each page, and at most `CSV_PAGE_SIZE` rows in it. */
  pages: AsyncIterable<Cell[][]>;
};

/**
 * Text that a spreadsheet would run, also behind blanks. A plain negative number is left alone, as exact
 * amounts arrive as text. Papa Parse's own pattern would escape those, and miss text with a line break.
 */
const FORMULA = /^(?!-\d+(\.\d+)?$)([\t\r\n]|\s*[=+\-@＝＋－＠])/;

function linesOf(rows: Cell[][]): string {
  return `${Papa.unparse(rows, { escapeFormulae: FORMULA, newline: "\r\n" })}\r\n`;
}

async function* chunksOf({ columns, pages }: CsvDownload): AsyncGenerator<string> {
  yield linesOf([[...columns]]);
  let read = 0;
  for await (const page of pages) {
    if (page.length === 0) continue;
    // Rows were added after they were counted. A broken download cannot be taken for a whole one.
    if (++read > MAX_CSV_PAGES) throw new Error(`The download outgrew ${MAX_CSV_PAGES} pages`);
    yield linesOf(page);
  }
}

/** Streams a CSV file in constant memory. One that would outgrow an invocation is refused, never cut short. */
export function csvDownload(download: CsvDownload): Response {
  const { filename, total, advice } = download;
  const limit = MAX_CSV_PAGES * CSV_PAGE_SIZE;
  if (total > limit) {
    const message = `The file would have ${total} rows, and one download holds at most ${limit}. ${advice}`;
    throw new Problem(400, "too_many_rows", message);
  }
  return streamed(chunksOf(download), {
    "Content-Type": "text/csv; charset=utf-8",
    "Content-Disposition": `attachment; filename="${filename.replaceAll(/[^\w.-]/g, "_")}"`,
    "X-Content-Type-Options": "nosniff",
  });
}
