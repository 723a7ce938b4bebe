import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Authorized } from "../../http/auth/access";
import type { Cell } from "../../http/responses/csv";
import type { Page, PageRequest } from "../../store/sql/records";

/** A kind of record that can be exported. */
export type ExportSource = {
  permission: string;
  /** The column that its records are in order of, and that a cursor counts in. */
  key: SQLiteColumn;
  headings: string[];
  /** A page of rows, each with its key, in at most three D1 calls. */
  read(caller: Authorized, page: PageRequest): Promise<Page<{ key: number; cells: Cell[] }>>;
};

/** Each column's heading, and how to fill it from a record. */
export type Layout<T> = Record<string, (record: T) => Cell | undefined>;

/** A record's row. */
export function cellsOf<T>(layout: Layout<T>, record: T): Cell[] {
  return Object.values(layout).map((cellOf) => cellOf(record) ?? null);
}
