import { decode } from "../../csv/encoding";
import { BadFile } from "../../csv/faults";
import { findImported } from "../../store/import/lookups";
import type { Caller } from "../caller";
import { check } from "./check";
import type { DateOrder } from "./dates";
import { entriesOf } from "./parse-rows";
import { mixedPayers } from "./payers";
import { Row } from "./row-reader";
import { readTable } from "./rows";
import { type Arrival, arrivalsOf, type PriceMap } from "./signups";
import { writePage } from "./write";

/** How a file is to be read, and whether it is only checked. */
export type ImportOptions = { dryRun?: boolean; dateOrder?: DateOrder; prices?: PriceMap; charset?: string };

/** Rows per batch. The largest file is then 20 pages, of at most ten D1 calls each. */
const PAGE_SIZE = 500;

function pagesOf<T>(all: T[]): T[][] {
  const count = Math.ceil(all.length / PAGE_SIZE);
  return Array.from({ length: count }, (_, page) => all.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE));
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
  const table = readTable(decode(file, charset));
  const rows = table.rows.map((source) => new Row(source, table.columns, dateOrder));
  // The cells of a damaged row are in the wrong columns, and complaints about them would mislead.
  const entries = entriesOf(
    rows.filter(({ faults }) => faults.length === 0),
    now,
  );

  const arrivals: Arrival[] = [];
  for (const page of pagesOf(entries)) {
    const imported = await findImported(store, page);
    arrivals.push(
      ...(await arrivalsOf(
        store,
        page.filter(({ id }) => !imported.has(id)),
        prices,
      )),
    );
  }
  await check(caller, arrivals);
  const faults = rows.flatMap((row) => row.faults);
  if (faults.length > 0) throw new BadFile(faults);
  if (dryRun) return { created: arrivals.length, skipped: rows.length - arrivals.length };

  const mixed = mixedPayers(arrivals);
  let created = 0;
  for (const page of pagesOf(arrivals)) created += await writePage(caller, page, mixed);
  return { created, skipped: rows.length - created };
}
