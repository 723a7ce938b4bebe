import { and, eq, inArray, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { UNSETTLED } from "../../billing/model/payment";
import type { GatewayName } from "../../billing/model/payment-method";
import { methodSetups, paymentMethods } from "../schema/customers";
import { payments } from "../schema/payments";
import { matching } from "../sql/records";
import { prepare, type Row, rowsOf } from "../sql/statements";
import type { Store } from "../store";

export type MethodRecord = Row<typeof paymentMethods>;

/** One card can be on several records, but not on many. */
const MAX_SHARING = 100;

/** The methods that have this token and have not been removed. */
export async function methodsWithToken(
  store: Store,
  gateway: GatewayName,
  token: string,
): Promise<MethodRecord[]> {
  return store.db
    .select()
    .from(paymentMethods)
    .where(matching(store, paymentMethods, { token, gateway, removedAt: null }))
    .limit(MAX_SHARING);
}

/** Whether a payment on this method may yet take money. */
export async function hasPaymentUnderWay(
  store: Store,
  { customerId, token }: MethodRecord,
): Promise<boolean> {
  const rows = await store.db.all(sql`select 1 from ${payments} indexed by payments_by_subscription
    where merchant_id = ${store.merchantId} and subscription_id in (select id from subscriptions indexed by subscriptions_by_customer
      where merchant_id = ${store.merchantId} and customer_id = ${customerId})
      and ${and(inArray(payments.status, UNSETTLED), eq(payments.token, token))} limit 1`);
  return rows.length > 0;
}

/** Methods after this id about which their provider has yet to be called. */
export async function methodsWithPendingCalls(
  store: Store,
  gateway: GatewayName,
  afterId: number,
  limit: number,
): Promise<MethodRecord[]> {
  const select = sql`select * from ${paymentMethods} indexed by payment_methods_pending
    where merchant_id = ${store.merchantId} and gateway = ${gateway} and pending_call is not null and id > ${afterId} order by id limit ${limit}`;
  return rowsOf(paymentMethods, await prepare(store, select).all());
}

/** The ids of setups after this one, made since a time, that have saved no method. */
export async function unfinishedSetups(
  store: Store,
  gateway: GatewayName,
  { since, afterId, limit }: { since: Time; afterId: number; limit: number },
): Promise<number[]> {
  const rows = await store.db.values<
    [number]
  >(sql`select id from ${methodSetups} indexed by method_setups_unfinished
    where merchant_id = ${store.merchantId} and gateway = ${gateway} and method_id is null and created_at >= ${since} and id > ${afterId}
    order by id limit ${limit}`);
  return rows.flat();
}
