import { and, desc, sql } from "drizzle-orm";
import type { Payment } from "../../billing/model/payment";
import type { GatewayName } from "../../billing/model/payment-method";
import { paymentMethods } from "../schema/customers";
import { payments } from "../schema/payments";
import type { Filter, Page, PageRequest } from "../sql/records";
import { keyset, listRecords, matching, pageOf } from "../sql/records";
import type { Row } from "../sql/statements";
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

/** The payment whose checkout session returns to an address with this token in it. */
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

/** A page of payments. Those of an invoice or a customer are reached through their subscriptions. */
export async function listPayments(
  store: Store,
  page: PageRequest,
  filter: Filter<typeof payments>,
): Promise<Page<Row<typeof payments>>> {
  const { past, order } = keyset(payments.id, page);
  const { subscriptionId, invoiceId, customerId } = filter;
  const { merchantId } = store;
  const owners =
    subscriptionId !== undefined
      ? sql`(${subscriptionId})`
      : invoiceId !== undefined
        ? sql`(select subscription_id from invoices where id = ${invoiceId})`
        : customerId !== undefined
          ? sql`(select id from subscriptions where merchant_id = ${merchantId} and customer_id = ${customerId})`
          : undefined;
  const conditions = and(matching(store, payments, filter), past);
  const where = owners
    ? sql`${payments.id} in (select id from ${payments} indexed by payments_by_subscription where subscription_id in ${owners} and ${conditions})`
    : conditions;
  const rows = await store.db
    .select()
    .from(payments)
    .where(where)
    .orderBy(order)
    .limit(page.limit + 1);
  return pageOf(rows, page.limit, ({ id }) => id);
}

/** The real time at which the merchant's last payment up to that id was started, or null if there is none. */
export async function lastKeyedAt({ db, merchantId }: Store, upToId: number): Promise<number | null> {
  const rows = await db.values<[number]>(sql`select keyed_at from ${payments} indexed by payments_by_merchant
    where merchant_id = ${merchantId} and id <= ${upToId} order by id desc limit 1`);
  return rows[0]?.[0] ?? null;
}
