import type { RecordTable } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";

/** A table of catalogue records, which are archived and never deleted. */
export type Archivable = RecordTable & { archivedAt: unknown };

/** Archives a record: whatever already uses it goes on, and nothing new can. Returns nothing if there is no such record. */
export function archive<Table extends Archivable>(
  { store, now }: Caller,
  table: Table,
  id: number,
): Promise<Row<Table> | undefined> {
  return updateRecord(store, table, id, { archivedAt: now } as Row<Table>);
}
