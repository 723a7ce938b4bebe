import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Cell } from "../../csv/write";
import type { Page, PageRequest } from "../../store/sql/records";
import type { Caller } from "../caller";
import type { Permission, PermissionHolder } from "../merchants/permissions";

/** Who is exporting. Some columns need a permission of their own. */
export type Exporter = Caller & PermissionHolder;

/** A kind of record that can be exported. */
export type ExportSource = {
  permission: Permission;
  /** The column that its records are in order of, and that a cursor counts in. */
  key: SQLiteColumn;
  headings: string[];
  /** A page of rows, each with its key, in at most three D1 calls. */
  read(caller: Exporter, page: PageRequest): Promise<Page<{ key: number; cells: Cell[] }>>;
};

/** Each column's heading, and how to fill it from a record. */
export type Layout<T> = Record<string, (record: T) => Cell | undefined>;

/** A record's row. */
export function cellsOf<T>(layout: Layout<T>, record: T): Cell[] {
  return Object.values(layout).map((cellOf) => cellOf(record) ?? null);
}
