import { isoDate } from "../../billing/core/calendar";
import type { Cell, CsvFile } from "../../csv/write";
import { CSV_PAGE_SIZE } from "../../csv/write";
import { measureRange } from "../../store/export/ranges";
import type { Permission } from "../merchants/permissions";
import { customerSource } from "./customers";
import { invoiceSource } from "./invoices";
import type { Exporter, ExportSource } from "./source";
import { subscriptionSource } from "./subscriptions";

/** What can be exported. */
export const EXPORTS = ["customers", "subscriptions", "invoices"] as const;

export type ExportName = (typeof EXPORTS)[number];

/** The most rows in one file: 100 pages, and so at most 300 D1 calls. */
export const MAX_EXPORT_ROWS: number = 100_000;

const SOURCES: Record<ExportName, ExportSource> = {
  customers: customerSource,
  subscriptions: subscriptionSource,
  invoices: invoiceSource,
};

/** The permission that an export needs. */
export function permissionToExport(name: ExportName): Permission {
  return SOURCES[name].permission;
}

async function* pagesOf(
  caller: Exporter,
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

/** One file of an export. `nextCursor` is null on the last. */
export type ExportFile = CsvFile & { nextCursor: number | null };

/** Records as a CSV file, oldest first. Where more follow, the file's name says so. */
export async function exportRecords(
  caller: Exporter,
  name: ExportName,
  { cursor = 0, limit = MAX_EXPORT_ROWS }: { cursor?: number; limit?: number },
): Promise<ExportFile> {
  const source = SOURCES[name];
  // The file is named before its first row is read, so its end has to be fixed beforehand.
  const { count, last, more } = await measureRange(caller.store, source.key, cursor, limit);
  const part = `${cursor > 0 ? `-after-${cursor}` : ""}${more ? `-continues-after-${last}` : ""}`;
  return {
    filename: `${name}-${isoDate(caller.now)}${part}.csv`,
    columns: source.headings,
    total: count,
    pages: pagesOf(caller, source, cursor, last),
    nextCursor: more ? last : null,
  };
}
