import { BadFile } from "../../csv/faults";
import { findImported } from "../../store/import/lookups";
import type { Caller } from "../caller";
import { requireRoom } from "../operations/room";
import { checkRows } from "./check";
import type { DateOrder } from "./dates";
import { parseRows } from "./parse-rows";
import { customersWithSeveralMethods } from "./payers";
import { RowReader } from "./row-reader";
import { readTable } from "./rows";
import { type ImportRow, type PriceMap, resolveRows } from "./signups";
import { writeBatch } from "./write";

/** How a file is to be read, and whether it is only checked. */
export type ImportOptions = { dryRun?: boolean; dateOrder?: DateOrder; prices?: PriceMap; charset?: string };

/** Rows per batch. The largest file is then 20 pages, of at most ten D1 calls each. */
const BATCH_SIZE = 500;

function batchesOf<T>(all: T[]): T[][] {
  const count = Math.ceil(all.length / BATCH_SIZE);
  return Array.from({ length: count }, (_, page) => all.slice(page * BATCH_SIZE, (page + 1) * BATCH_SIZE));
}

/**
 * Imports subscriptions from a CSV file, charging nothing and sending nothing. The whole file is checked
 * first: it throws `BadFile` with every fault, or `FileTooLarge`, before anything is written.
 */
export async function importSubscriptions(
  caller: Caller,
  file: Uint8Array,
  { dryRun, dateOrder, prices = new Map(), charset }: ImportOptions,
): Promise<{ created: number; skipped: number }> {
  const { store, now } = caller;
  if (!dryRun) await requireRoom(caller.env);
  const table = readTable(file, charset);
  const rows = table.rows.map((source) => new RowReader(source, table.columns, dateOrder));
  // The cells of a damaged row are in the wrong columns, and complaints about them would mislead.
  const parsedRows = parseRows(
    rows.filter(({ faults }) => faults.length === 0),
    now,
  );

  const importRows: ImportRow[] = [];
  for (const page of batchesOf(parsedRows)) {
    const imported = await findImported(store, page);
    importRows.push(
      ...(await resolveRows(
        store,
        page.filter(({ id }) => !imported.has(id)),
        prices,
      )),
    );
  }
  await checkRows(caller, importRows);
  const faults = rows.flatMap((row) => row.faults);
  if (faults.length > 0) throw new BadFile(faults);
  if (dryRun) return { created: importRows.length, skipped: rows.length - importRows.length };

  const mixed = customersWithSeveralMethods(importRows);
  let created = 0;
  for (const page of batchesOf(importRows)) created += await writeBatch(caller, page, mixed);
  return { created, skipped: rows.length - created };
}
