// How far the database has counted. A copy of that is kept outside it, to notice when it goes back in time.

import { eq, lte, type SQL, sql } from "drizzle-orm";
import { restores, sequence } from "../schema/merchants";
import { events } from "../schema/subscriptions";
import { compile } from "../sql/statements";
import type { Store } from "../store";

/** The last id given to a record, to an event, and to a row that SQLite numbers: a delivery or a balance transaction. */
export type HighWater = { id: number; eventId: number; rowId: number };

/** The database as it stands. `restoreId` is set from the start of a restore until billing is resumed. */
export type Sounding = HighWater & {
  restoreId: number | null;
  /** The last id before a loss from which it had not finished recovering. */
  recoveringFrom: number | null;
  loading: boolean;
  bytes: number;
};

/** More ids than can have been given out since a mark was taken, or since a backup that anyone would load. */
export const ID_MARGIN = 10_000_000;

const NUMBERED_BY_SQLITE = ["deliveries", "balance_transactions"];

/** The id that the next event follows. */
export const LAST_EVENT_ID: SQL = sql`max((select coalesce(max(id), 0) from ${events}), coalesce((select last from ${sequence} where id = 2), 0))`;

const selectSounding = compile(
  () => sql`select coalesce((select last from ${sequence} where id = 1), 0) as id, ${LAST_EVENT_ID} as eventId,
    (select coalesce(max(seq), 0) from sqlite_sequence) as rowId, (select last from ${sequence} where id = 3) as recoveringFrom,
    (select max(id) from ${restores}) as restoreId,
    (select not loaded from ${restores} where id = (select max(id) from ${restores})) as loading`,
);

/** Reads how far the database has counted, and its size. */
export async function takeSounding(store: Store): Promise<Sounding> {
  const { results, meta } = await selectSounding(store, {}).all<Omit<Sounding, "bytes">>();
  const {
    id = 0,
    eventId = 0,
    rowId = 0,
    restoreId = null,
    recoveringFrom = null,
    loading,
  } = results[0] ?? {};
  return {
    id,
    eventId,
    rowId,
    restoreId,
    recoveringFrom,
    loading: Boolean(loading),
    bytes: meta.size_after ?? 0,
  };
}

const raiseSequence = compile<{ row: 1 | 2 | 3; last: number }>(
  () => sql`insert into ${sequence} (id, last) values (${sql.placeholder("row")}, ${sql.placeholder("last")})
    on conflict do update set last = max(last, excluded.last)`,
);

/** Has new records take ids above this one. */
export async function skipIds(store: Store, last: number): Promise<void> {
  await raiseSequence(store, { row: 1, last }).run();
}

/** Has all three counts go on from above these, and notes where the recovery starts. */
export async function skipTo(
  store: Store,
  { id, eventId, rowId }: HighWater,
  recoveringFrom: number,
): Promise<void> {
  const { d1 } = store;
  await d1.batch([
    raiseSequence(store, { row: 1, last: id }),
    raiseSequence(store, { row: 2, last: eventId }),
    raiseSequence(store, { row: 3, last: recoveringFrom }),
    ...NUMBERED_BY_SQLITE.flatMap((name) => [
      d1.prepare("delete from sqlite_sequence where name = ?").bind(name),
      d1.prepare("insert into sqlite_sequence (name, seq) values (?, cast(? as integer))").bind(name, rowId),
    ]),
  ]);
}

/** Takes away the rows that stand for an unfinished recovery. */
export async function closeRecovery({ db }: Store, restoreId: number): Promise<void> {
  await db.batch([
    db.delete(restores).where(lte(restores.id, restoreId)),
    db.delete(sequence).where(eq(sequence.id, 3)),
  ]);
}
