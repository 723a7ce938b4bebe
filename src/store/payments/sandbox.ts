import { and, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { sandboxTransactions } from "../schema/sandbox";
import { inserts } from "../sql/bulk";
import { amongIds } from "../sql/records";
import { type Row, rowsOf } from "../sql/statements";
import type { Store } from "../store";

export type SandboxTransaction = Row<typeof sandboxTransactions>;

const upsert = inserts(sandboxTransactions, {
  computed: { calls: sql`1` },
  onConflict: sql`on conflict do update set calls = calls + 1`,
  returning: sql`*`,
});

/** Stores each transaction whose key is new, and returns the stored one for every key. */
export async function bookOnce(
  store: Store,
  transactions: Omit<SandboxTransaction, "merchantId" | "calls">[],
): Promise<SandboxTransaction[]> {
  const results = await store.d1.batch(upsert(store, transactions));
  return results.flatMap((result) => rowsOf(sandboxTransactions, result));
}

/** Makes pages that nobody has paid on expire at `now`. */
export async function expireCheckoutSessions(store: Store, ids: number[], now: Time): Promise<void> {
  await store.db
    .update(sandboxTransactions)
    .set({ at: now })
    .where(and(amongIds(store, sandboxTransactions, ids), sql`+type = 'page'`));
}

/** Whether a page still takes a token. */
export function isOpen({ type, at }: SandboxTransaction, now: Time): boolean {
  return (type === "page" || type === "setup") && at > now;
}

/** Pays or saves a method on a page, with one of the sandbox's tokens. A page that is no longer open is left alone. */
export async function completeCheckoutSession(
  store: Store,
  id: number,
  token: string,
  now: Time,
): Promise<void> {
  await store.db
    .update(sandboxTransactions)
    .set({ type: sql`iif(type = 'page', 'charge', 'method')`, token, at: now })
    .where(
      sql`id = ${id} and +merchant_id = ${store.merchantId} and +type in ('page', 'setup') and at > ${now}`,
    );
}
