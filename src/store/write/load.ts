import { sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Payment, Refund } from "../../billing/model/payment";
import type { SubscriptionState } from "../../billing/model/state";
import { findOldCoupons } from "../formats/format-1-coupons";
import { invoiceFromFormat1 } from "../formats/format-1-documents";
import { findCredited } from "../invoices/credited";
import { isInArrears } from "../invoices/invoices";
import type { Reversals } from "../payments/reversals";
import { findReversals } from "../payments/reversals";
import { invoices } from "../schema/invoices";
import { payments, refunds } from "../schema/payments";
import { subscriptions } from "../schema/subscriptions";
import { usageTotals } from "../schema/usage";
import { findRecords } from "../sql/records";
import { compile, listNamed, MERCHANT, readAll, rowsOf, type Statement } from "../sql/statements";
import type { Store } from "../store";
import { subscriptionOf } from "../subscriptions/stored-state";
import { selectTotalsToBill, totalsOf } from "../usage/totals";
import {
  buyerStatements,
  buyersIn,
  type Ids,
  type MerchantContext,
  merchantContextIn,
  sharedStatements,
} from "./merchant-context";

export type LoadOptions = {
  /** Invoices, payments and refunds to load even if they are settled. */
  named?: number[];
  /** How many ids to take for new records. Taking none keeps the load a read. */
  reserve?: number;
  /** Whether to find out if the customers owe on an overdue invoice. */
  arrears?: boolean;
};

const ofSubscriptions = sql`from ${subscriptions} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}`;
const forSubscriptions = buyerStatements(sql`(select customer_id, payment_method_id ${ofSubscriptions})`);
const selectSubscriptions = compile<Ids>(() => sql`select * ${ofSubscriptions}`);

/** No two records share an id, so one list serves all three tables. */
function selectWorkingSet(table: SQLiteTable): Statement<Ids> {
  return compile(
    () => sql`select * from ${table} where +merchant_id = ${MERCHANT} and id in (
      select entry.value from (select working_set ${ofSubscriptions}) as wanted, json_each(wanted.working_set) as entry
      union all select value from json_each(${sql.placeholder("named")})) order by id`,
  );
}

const workingSet = {
  invoices: selectWorkingSet(invoices),
  payments: selectWorkingSet(payments),
  refunds: selectWorkingSet(refunds),
};

const selectRelated = compile<{ named: string }>(
  () => sql`select invoice_id, id as payment_id, null as refund_id from ${payments} where id in ${listNamed("named")} and +merchant_id = ${MERCHANT}
    union all select invoice_id, payment_id, id from ${refunds} where id in ${listNamed("named")} and +merchant_id = ${MERCHANT}
    union all select invoice_id, payment_id, id from ${refunds} where merchant_id = ${MERCHANT} and payment_id in ${listNamed("named")}`,
);

/** A payment brings its invoice and refunds with it, and a refund its payment. */
async function withRelated(store: Store, named: number[]): Promise<number[]> {
  if (named.length === 0) return named;
  const rows = await selectRelated(store, { named: JSON.stringify(named) }).raw<(number | null)[]>();
  return [...named, ...rows.flat().filter((id) => id !== null)];
}

/** A gateway's answer about a payment that has succeeded is compared with all of its refunds and disputes. */
async function withReversals(store: Store, loaded: Payment[], working: Refund[]): Promise<Reversals> {
  const wanted = loaded.filter(
    ({ status, checkAt, disputed }) => disputed || (status === "succeeded" && checkAt !== null),
  );
  const found = await findReversals(
    store,
    wanted.map(({ id }) => id),
  );
  const unique = new Map([...found.refunds, ...working].map((refund) => [refund.id, refund]));
  return { ...found, refunds: [...unique.values()].sort((a, b) => a.id - b.id) };
}

/** Loads all that is needed to decide for these subscriptions: as a rule in one round trip, however many they are. */
export async function load(
  store: Store,
  subscriptionIds: number[],
  { named = [], reserve = 0, arrears = false }: LoadOptions = {},
): Promise<MerchantContext & { states: SubscriptionState[] }> {
  const values = {
    ids: JSON.stringify(subscriptionIds),
    named: JSON.stringify(await withRelated(store, named)),
  };
  const results = await readAll(store, {
    ...sharedStatements(store, forSubscriptions, values, reserve),
    subscriptions: selectSubscriptions(store, values),
    invoices: workingSet.invoices(store, values),
    payments: workingSet.payments(store, values),
    refunds: workingSet.refunds(store, values),
    usage: selectTotalsToBill(store, values),
  });
  const rows = rowsOf(subscriptions, results.subscriptions).sort(
    (a, b) => (a.dueAt ?? 0) - (b.dueAt ?? 0) || a.id - b.id,
  );
  const usage = rowsOf(usageTotals, results.usage);
  const working = rowsOf(invoices, results.invoices);
  // Late usage can make a period cheaper, and is then credited on the invoices that billed it.
  const rerated = usage
    .flatMap(({ billing, invoiceId }) => billing?.invoiceIds ?? invoiceId ?? [])
    .filter((invoiceId) => !working.some(({ id }) => id === invoiceId));
  const loaded = [...(await findRecords(store, invoices, rerated)).values(), ...working].sort(
    (a, b) => a.id - b.id,
  );
  const credited = await findCredited(store, loaded);
  const coupons = await findOldCoupons(store, usage);
  const paid = rowsOf(payments, results.payments);
  const reversals = await withReversals(store, paid, rowsOf(refunds, results.refunds));
  const bySubscription = <T extends { subscriptionId: number }>(records: T[]): Map<number, T[]> =>
    Map.groupBy(records, ({ subscriptionId }) => subscriptionId);
  const own = {
    invoices: bySubscription(loaded),
    payments: bySubscription(paid),
    refunds: bySubscription(reversals.refunds),
    disputes: bySubscription(reversals.disputes),
    usage: bySubscription(usage),
  };
  const buyerOf = buyersIn(results);
  const states = rows.flatMap((row) => {
    const buyer = buyerOf(row.customerId, row.paymentMethodId);
    if (!buyer) return [];
    const billed = own.invoices.get(row.id) ?? [];
    const documents = {
      invoices: billed,
      credited: billed.flatMap(({ id }) => credited.get(id) ?? []),
      usage: totalsOf(own.usage.get(row.id) ?? [], { invoices: billed, coupons }),
    };
    const subscription = subscriptionOf(row, documents);
    return {
      subscription,
      buyer,
      invoices: billed.map((invoice) => invoiceFromFormat1(invoice, subscription.terms)),
      credited: documents.credited,
      payments: own.payments.get(row.id) ?? [],
      refunds: own.refunds.get(row.id) ?? [],
      disputes: own.disputes.get(row.id) ?? [],
      usage: documents.usage,
    };
  });
  const campaignIds = rows.map(({ state }) => state.campaignId);
  const context = await merchantContextIn(store, results, reserve, campaignIds);
  for (const { buyer } of arrears ? states : [])
    buyer.inArrears = await isInArrears(store, buyer.id, context.now);
  return { ...context, states };
}
