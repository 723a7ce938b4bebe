import { isoDate } from "../../billing/core/calendar";
import { type Authorized, requirePermission } from "../../http/auth/access";
import { type Cell, CSV_PAGE_SIZE, csvDownload } from "../../http/responses/csv";
import { measureRange } from "../../store/export/ranges";
import { customerSource } from "./customers";
import { invoiceSource } from "./invoices";
import type { ExportSource } from "./source";
import { subscriptionSource } from "./subscriptions";

/** What can be exported. */
export const EXPORTS = ["customers", "subscriptions", "invoices"] as const;

export type ExportName = (typeof EXPORTS)[number];

/** The most rows in one file: 100 pages, and so at most 300 D1 calls. */
export const MAX_EXPORT_ROWS: number = 100_000;

/** Set on a file that is not the last, to the cursor of the next. */
export const NEXT_CURSOR_HEADER = "X-Next-Cursor";

const SOURCES: Record<ExportName, ExportSource> = {
  customers: customerSource,
  subscriptions: subscriptionSource,
  invoices: invoiceSource,
};

/** The permission that an export needs. */
export function permissionToExport(name: ExportName): string {
  return SOURCES[name].permission;
}

async function* pagesOf(
  caller: Authorized,
  source: ExportSource,
  after: number,
  last: number,
): AsyncGenerator<Cell[][]> {
  for (let cursor: number | null = after; cursor !== null && cursor < last; ) {
    const { rows, next } = await source.read(caller, { cursor, limit: CSV_PAGE_SIZE });
    yield rows.filter(({ key }) => key <= last).map(({ cells }) => cells);
    cursor = next;
  }
}

/** Streams records as a CSV file, oldest first. Where more follow, a header and the file's name both say so. */
export async function exportCsv(
  caller: Authorized,
  name: ExportName,
  { cursor = 0, limit = MAX_EXPORT_ROWS }: { cursor?: number; limit?: number } = {},
): Promise<Response> {
  const source = SOURCES[name];
  requirePermission(caller, source.permission);
  // Headers leave before the first row, so the file's end has to be fixed beforehand.
  const { count, last, more } = await measureRange(caller.store, source.key, cursor, limit);
  const part = `${cursor > 0 ? `-after-${cursor}` : ""}${more ? `-continues-after-${last}` : ""}`;
  const response = csvDownload({
    filename: `${name}-${isoDate(caller.now)}${part}.csv`,
    columns: source.headings,
    total: count,
    advice: "Ask for a lower limit.",
    pages: pagesOf(caller, source, cursor, last),
  });
  response.headers.set("Cache-Control", "no-store");
  if (more) response.headers.set(NEXT_CURSOR_HEADER, String(last));
  return response;
}
