import { and, desc, sql } from "drizzle-orm";
import type { GatewayName, Payment } from "../../billing/model/payment";
import { paymentMethods } from "../schema/customers";
import { payments } from "../schema/invoices";
import { listRecords, matching } from "../sql/records";
import type { Store } from "../store";

/** The gateway of the customer's default method, if they have one. */
export async function defaultGatewayOf(store: Store, customerId: number): Promise<GatewayName | null> {
  const newest = { limit: 1, newestFirst: true };
  const { rows } = await listRecords(store, paymentMethods, newest, {
    customerId,
    removedAt: null,
    dedicated: null,
  });
  return rows[0]?.gateway ?? null;
}

/** The payment whose hosted page returns to an address with this token in it. */
export async function findPaymentReturningTo(
  store: Store,
  subscriptionId: number,
  token: string,
): Promise<Payment | undefined> {
  const [payment] = await store.db
    .select()
    .from(payments)
    .where(and(matching(store, payments, { subscriptionId }), sql`instr(page ->> 'returnUrl', ${token}) > 0`))
    .orderBy(desc(payments.id))
    .limit(1);
  return payment;
}
