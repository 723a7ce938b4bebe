import { retrying } from "../../trouble";
import { readIdempotencyRecord, writeIdempotencyRecord } from "../idempotency/records";
import type { IdempotencyScope } from "../idempotency/scope";
import { brokenConstraint, IDEMPOTENCY_RECORD_KEY } from "../sql/errors";
import type { Store } from "../store";

/** What a write needs if repeating it would do harm. The engine's `Caller` is one. */
export type Writer = { store: Store; idempotency: IdempotencyScope };

/** A batch, and the id of the record that it makes or changes. */
type Write = { id: number; statements: D1PreparedStatement[] };

/**
 * Runs a batch together with its idempotency record. If an earlier try of the same request has already run it,
 * nothing is written, and `id` is the one from that try.
 */
export async function writeOnce(
  { store, idempotency }: Writer,
  build: () => Write | Promise<Write>,
): Promise<{ id: number; repeated: boolean }> {
  const key = idempotency.nextKey();
  const earlierId = async (): Promise<number | undefined> => (await readIdempotencyRecord(store, key))?.[0];
  const earlier = await earlierId();
  if (earlier !== undefined) return { id: earlier, repeated: true };

  const { id, statements } = await build();
  try {
    const write = (): Promise<unknown> =>
      store.d1.batch([...writeIdempotencyRecord(store, key, [id]), ...statements]);
    await (key === undefined ? write() : retrying(write));
    return { id, repeated: false };
  } catch (error) {
    // A form that is sent twice at once takes no lock, so the other try may have got there first.
    const winner = brokenConstraint(error) === IDEMPOTENCY_RECORD_KEY ? await earlierId() : undefined;
    if (winner === undefined) throw error;
    return { id: winner, repeated: true };
  }
}
