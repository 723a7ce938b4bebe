import { and, eq, gt, type SQL, sql } from "drizzle-orm";
import { retrying } from "../../trouble";
import { idempotencyKeys } from "../schema/merchants";
import type { Row } from "../sql/statements";
import type { Store } from "../store";

type KeyRecord = Row<typeof idempotencyKeys>;

function byKey({ merchantId }: Store, key: string): SQL | undefined {
  return and(eq(idempotencyKeys.merchantId, merchantId), eq(idempotencyKeys.key, key));
}

/** Takes the key if it is new, or if the same request left it without a reply and its lock has lapsed. */
export async function lockKey(
  store: Store,
  request: Pick<KeyRecord, "key" | "fingerprint" | "lockedUntil" | "createdAt">,
): Promise<{ locked: boolean; record: KeyRecord | undefined }> {
  return retrying(async (isRetry) => {
    const [taken, [record]] = await store.db.batch([
      store.db
        .insert(idempotencyKeys)
        .values({ ...request, merchantId: store.merchantId })
        .onConflictDoUpdate({
          target: [idempotencyKeys.merchantId, idempotencyKeys.key],
          set: { lockedUntil: request.lockedUntil },
          setWhere: sql`reply is null and fingerprint = ${request.fingerprint} and locked_until <= ${request.createdAt}`,
        })
        .returning({ key: idempotencyKeys.key }),
      store.db.select().from(idempotencyKeys).where(byKey(store, request.key)),
    ]);
    // The try whose reply was lost may have taken it.
    return { locked: taken.length > 0 || (isRetry && record?.lockedUntil === request.lockedUntil), record };
  });
}

/** Keeps a key locked for longer, unless it has been unlocked. */
export async function renewLock(store: Store, key: string, lockedUntil: number): Promise<void> {
  await store.db
    .update(idempotencyKeys)
    .set({ lockedUntil })
    .where(and(byKey(store, key), gt(idempotencyKeys.lockedUntil, 0)));
}

/** Unlocks the key. With a reply, that is replayed from now on. With null, the request can be tried again. */
export async function unlockKey(store: Store, key: string, reply: string | null): Promise<void> {
  await retrying(() =>
    store.db
      .update(idempotencyKeys)
      .set({ lockedUntil: 0, reply: sql`coalesce(reply, ${reply})` })
      .where(byKey(store, key)),
  );
}
