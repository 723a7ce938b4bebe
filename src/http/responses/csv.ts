import type { CsvFile } from "../../csv/write";
import { CSV_PAGE_SIZE, linesOf } from "../../csv/write";
import type { ExportFile } from "../../engine/export";
import { Problem } from "../problem";
import { streamed } from "./stream";

/** At one D1 call a page, this keeps a download under 500 calls, with room for the rest of its request. */
export const MAX_CSV_PAGES: number = 450;

async function* chunksOf({ columns, pages }: CsvFile): AsyncGenerator<string> {
  yield linesOf([[...columns]]);
  let read = 0;
  for await (const page of pages) {
    if (page.length === 0) continue;
    // Rows were added after they were counted. A broken download cannot be taken for a whole one.
    if (++read > MAX_CSV_PAGES) throw new Error(`The download outgrew ${MAX_CSV_PAGES} pages`);
    yield linesOf(page);
  }
}

/**
 * Streams a CSV file in constant memory. One that would outgrow an invocation is refused, never cut short,
 * with `advice` such as "Ask for a shorter window."
 */
export function csvDownload(file: CsvFile, advice: string): Response {
  const { filename, total } = file;
  const limit = MAX_CSV_PAGES * CSV_PAGE_SIZE;
  if (total > limit) {
    const message = `The file would have ${total} rows, and one download holds at most ${limit}. ${advice}`;
    throw new Problem(400, "too_many_rows", message);
  }
  return streamed(chunksOf(file), {
    "Content-Type": "text/csv; charset=utf-8",
    "Content-Disposition": `attachment; filename="${filename.replaceAll(/[^\w.-]/g, "_")}"`,
    "X-Content-Type-Options": "nosniff",
  });
}

/** Set on a file of an export that is not the last, to the cursor of the next. */
export const NEXT_CURSOR_HEADER = "X-Next-Cursor";

/** Streams one file of an export. */
export function exportDownload(file: ExportFile): Response {
  const response = csvDownload(file, "Ask for a lower limit.");
  response.headers.set("Cache-Control", "no-store");
  if (file.nextCursor !== null) response.headers.set(NEXT_CURSOR_HEADER, String(file.nextCursor));
  return response;
}
