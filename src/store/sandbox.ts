import { and, eq, sql } from "drizzle-orm";
import type { Time } from "../billing/calendar";
import { inserts } from "./bulk";
import { sandboxTransfers } from "./schema/sandbox";
import { listOf, type Row, rowsOf } from "./statements";
import type { Store } from "./store";

export type SandboxTransfer = Row<typeof sandboxTransfers>;

const upsert = inserts(sandboxTransfers, {
  computed: { calls: sql`1` },
  onConflict: sql`on conflict do update set calls = calls + 1 returning *`,
});

/** Books each transfer whose key is new, and returns what is on the books for every key. */
export async function bookOnce(
  store: Store,
  transfers: Omit<SandboxTransfer, "merchantId" | "calls">[],
): Promise<SandboxTransfer[]> {
  const results = await store.d1.batch(upsert(store, transfers));
  return results.flatMap((result) => rowsOf(sandboxTransfers, result));
}

/** Makes pages that nobody has paid on expire at `now`. */
export async function expirePages(store: Store, ids: number[], now: Time): Promise<void> {
  await store.db
    .update(sandboxTransfers)
    .set({ at: now })
    .where(sql`id in ${listOf(ids)} and +merchant_id = ${store.merchantId} and +type = 'page'`);
}

/** Pays on a page with one of the sandbox's tokens. Returns false if it has expired or been paid on already. */
export async function payOnPage(store: Store, id: number, token: string, now: Time): Promise<boolean> {
  const { merchantId, type, at } = sandboxTransfers;
  const open = and(
    eq(sandboxTransfers.id, id),
    eq(merchantId, store.merchantId),
    eq(type, "page"),
    sql`${at} > ${now}`,
  );
  const paid = await store.db
    .update(sandboxTransfers)
    .set({ type: "charge", token, at: now })
    .where(open)
    .returning();
  return paid.length > 0;
}
