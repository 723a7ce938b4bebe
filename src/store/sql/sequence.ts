import { sql } from "drizzle-orm";
import { retrying } from "../../trouble";
import { sequence } from "../schema/merchants";
import type { Store } from "../store";
import { compile, rowsOf } from "./statements";

/** Ids from `first` up to, but not including, `end`. */
export type IdBlock = { first: number; end: number };

/** No ids yet. The first is larger than any real one, as a new record's is. */
export const NO_IDS: IdBlock = { first: 2 ** 52, end: 2 ** 52 };

let highestId = 0;

/** Remembers, for as long as this isolate lives, that an id has been given out. Returns the highest that it knows of. */
export function noteId(id = 0): number {
  highestId = Math.max(highestId, id);
  return highestId;
}

/** A database that has gone back in time would give ids out again, so there the batch breaks NOT NULL instead. */
const advance = compile<{ count: number; known: number }>(
  () => sql`insert into ${sequence} (id, last) values (1,
      iif(coalesce((select last from ${sequence} where id = 1), 0) >= ${sql.placeholder("known")}, ${sql.placeholder("count")}, null))
    on conflict do update set last = last + excluded.last returning *`,
);

/** Takes `count` ids, as part of a batch. */
export function takeIds(store: Store, { count }: { count: number }): D1PreparedStatement {
  return advance(store, { count, known: highestId });
}

/** The ids that `takeIds` took. */
export function blockOf(result: D1Result | undefined, count: number): IdBlock {
  const [row] = rowsOf(sequence, result);
  noteId(row?.last);
  return row ? { first: row.last - count + 1, end: row.last + 1 } : NO_IDS;
}

/** Takes `count` ids. Those that go unused are never given out again. */
export async function reserveIds(store: Store, count: number): Promise<IdBlock> {
  return blockOf(await retrying(() => takeIds(store, { count }).all()), count);
}
