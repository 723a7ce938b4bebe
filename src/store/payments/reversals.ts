import { and, eq, inArray } from "drizzle-orm";
import type { Dispute } from "../../billing/model/dispute";
import type { Refund } from "../../billing/model/payment";
import { disputes, refunds } from "../schema/payments";
import { listOf, prepare, readAll, rowsOf } from "../sql/statements";
import type { Store } from "../store";

/** The records of money that went back. */
export type Reversals = { refunds: Refund[]; disputes: Dispute[] };

/** All the refunds and disputes of these payments, in one round trip. */
export async function findReversals(store: Store, paymentIds: number[]): Promise<Reversals> {
  if (paymentIds.length === 0) return { refunds: [], disputes: [] };
  const select = (table: typeof refunds | typeof disputes): D1PreparedStatement =>
    prepare(
      store,
      store.db
        .select()
        .from(table)
        .where(and(eq(table.merchantId, store.merchantId), inArray(table.paymentId, listOf(paymentIds)))),
    );
  const results = await readAll(store, { refunds: select(refunds), disputes: select(disputes) });
  return { refunds: rowsOf(refunds, results.refunds), disputes: rowsOf(disputes, results.disputes) };
}
