import { sql } from "drizzle-orm";
import { sequence } from "../schema/merchants";
import type { Store } from "../store";
import { compile, rowsOf, type Statement } from "./statements";

/** Ids from `first` up to, but not including, `end`. */
export type IdBlock = { first: number; end: number };

/** No ids yet. The first is larger than any real one, as a new record's is. */
export const NO_IDS: IdBlock = { first: 2 ** 52, end: 2 ** 52 };

/** Takes `count` ids, as part of a batch. */
export const takeIds: Statement<{ count: number }> = compile(
  () => sql`insert into ${sequence} (id, last) values (1, ${sql.placeholder("count")})
    on conflict do update set last = last + excluded.last returning *`,
);

/** The ids that `takeIds` took. */
export function blockOf(result: D1Result | undefined, count: number): IdBlock {
  const [row] = rowsOf(sequence, result);
  return row ? { first: row.last - count + 1, end: row.last + 1 } : NO_IDS;
}

/** Takes `count` ids. Those that go unused are never given out again. */
export async function reserveIds(store: Store, count: number): Promise<IdBlock> {
  return blockOf(await takeIds(store, { count }).all(), count);
}
