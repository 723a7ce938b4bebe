import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Time } from "../billing/calendar";
import type { History, Signup } from "../billing/lifecycle/start";
import type { Account, Buyer } from "../billing/model/account";
import type { Campaign, TaxRate } from "../billing/model/catalogue";
import { partyOf } from "./customers";
import { type Merchant, merchantIn, selectMerchant, timeOf } from "./merchants";
import { findRecords } from "./records";
import { campaigns, taxRates } from "./schema/catalogue";
import { balances, customers, paymentMethods } from "./schema/customers";
import { invoices, payments, refunds } from "./schema/ledger";
import { subscriptions } from "./schema/subscriptions";
import { blockOf, type IdBlock, takeIds } from "./sequence";
import { compile, listNamed, MERCHANT, readAll, rowsOf, type Statement } from "./statements";
import type { Store } from "./store";
import { subscriptionOf } from "./subscription-rows";
import { selectTotalsToBill, totalsIn } from "./usage";

/** What every decision for a merchant shares. */
export type Surroundings = {
  merchant: Merchant;
  now: Time;
  wallClock: number;
  taxRates: TaxRate[];
  campaigns: Campaign[];
  ids: IdBlock;
};

/** An account, with what the row says of its place in the billing run. */
export type LoadedAccount = Account & { dueAt: Time | null; heldUntil: number };

export type LoadOptions = {
  /** Invoices, payments and refunds to load even if they are settled. */
  named?: number[];
  /** How many ids to take for new records. Taking none keeps the load a read. */
  reserve?: number;
};

type Ids = { ids: string; named: string };

/** `wanted` is a row for each subscription or signup, with its customer_id and payment_method_id. */
function buyerStatements(
  wanted: SQL,
): Record<"customers" | "balances" | "methods" | "taxRates", Statement<Ids>> {
  const customerIds = sql`(select customer_id from ${wanted})`;
  const methodIds = sql`(select coalesce(
      (select id from ${paymentMethods} where id = wanted.payment_method_id and removed_at is null),
      (select max(id) from ${paymentMethods}
        where merchant_id = ${MERCHANT} and customer_id = wanted.customer_id and removed_at is null and dedicated is not true))
    from ${wanted} as wanted)`;
  const countries = sql`(select billing_country from ${customers} where id in ${customerIds}
    union select billing_country from ${paymentMethods} where id in ${methodIds})`;
  return {
    customers: compile(
      () => sql`select * from ${customers} where id in ${customerIds} and +merchant_id = ${MERCHANT}`,
    ),
    balances: compile(
      () => sql`select * from ${balances} where merchant_id = ${MERCHANT} and customer_id in ${customerIds}`,
    ),
    methods: compile(
      () => sql`select * from ${paymentMethods} where id in ${methodIds} and +merchant_id = ${MERCHANT}`,
    ),
    taxRates: compile(
      () => sql`select * from ${taxRates} where merchant_id = ${MERCHANT} and country in ${countries} and archived_at is null
        and exists (select 1 from ${taxRates} where merchant_id = ${MERCHANT})`,
    ),
  };
}

const ofSubscriptions = sql`from ${subscriptions} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}`;
const forSubscriptions = buyerStatements(sql`(select customer_id, payment_method_id ${ofSubscriptions})`);
const forSignups = buyerStatements(
  sql`(select value ->> 0 as customer_id, value ->> 1 as payment_method_id from json_each(${sql.placeholder("ids")}))`,
);

const selectSubscriptions = compile<Ids>(() => sql`select * ${ofSubscriptions}`);

/** No two records share an id, so one list serves all three tables. */
function selectLedger(table: SQLiteTable): Statement<Ids> {
  return compile(
    () => sql`select * from ${table} where +merchant_id = ${MERCHANT} and id in (
      select entry.value from (select working_set ${ofSubscriptions}) as wanted, json_each(wanted.working_set) as entry
      union all select value from json_each(${sql.placeholder("named")})) order by id`,
  );
}

const ledger = {
  invoices: selectLedger(invoices),
  payments: selectLedger(payments),
  refunds: selectLedger(refunds),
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

/** A payment can only go to the pledge's own campaign, or to the newest main one that is running. */
const selectCampaigns = compile<{ ids: string; now: Time }>(
  () => sql`select * from ${campaigns} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}
    union select * from (select * from ${campaigns} where merchant_id = ${MERCHANT} and not auxiliary
      and coalesce(starts_at, 0) <= ${sql.placeholder("now")} and (ends_at is null or ends_at > ${sql.placeholder("now")})
      order by id desc limit 1)`,
);

type Shared = Partial<Record<"merchant" | "ids" | keyof typeof forSignups, D1Result>>;

function sharedStatements(
  store: Store,
  buyers: typeof forSignups,
  values: Ids,
  reserve: number,
): Record<keyof Shared, D1PreparedStatement | null> {
  return {
    merchant: selectMerchant(store, {}),
    ids: reserve > 0 ? takeIds(store, { count: reserve }) : null,
    customers: buyers.customers(store, values),
    balances: buyers.balances(store, values),
    methods: buyers.methods(store, values),
    taxRates: buyers.taxRates(store, values),
  };
}

async function surroundingsIn(
  store: Store,
  results: Shared,
  reserve: number,
  campaignIds: (number | null | undefined)[],
): Promise<Surroundings> {
  const merchant = merchantIn(results.merchant);
  const wallClock = Date.now();
  const now = timeOf(merchant, wallClock);
  const ids = campaignIds.filter((id) => typeof id === "number");
  const pledged =
    ids.length > 0 ? await selectCampaigns(store, { ids: JSON.stringify(ids), now }).all() : undefined;
  return {
    merchant,
    now,
    wallClock,
    taxRates: rowsOf(taxRates, results.taxRates).sort((a, b) => a.id - b.id),
    campaigns: rowsOf(campaigns, pledged),
    ids: blockOf(results.ids, reserve),
  };
}

function buyersIn(
  results: Shared,
): (customerId: number, methodId: number | null | undefined) => Buyer | undefined {
  const people = new Map(rowsOf(customers, results.customers).map((customer) => [customer.id, customer]));
  const credit = Map.groupBy(rowsOf(balances, results.balances), ({ customerId }) => customerId);
  const methods = Map.groupBy(
    rowsOf(paymentMethods, results.methods).sort((a, b) => b.id - a.id),
    ({ customerId }) => customerId,
  );
  return (customerId, methodId) => {
    const customer = people.get(customerId);
    const own = methods.get(customerId) ?? [];
    return (
      customer && {
        id: customerId,
        party: partyOf(customer),
        balances: Object.fromEntries(
          (credit.get(customerId) ?? []).map(({ currency, cents }) => [currency, cents]),
        ),
        method: own.find(({ id }) => id === methodId) ?? own.find(({ dedicated }) => !dedicated) ?? null,
      }
    );
  };
}

/** Loads all that is needed to decide for these subscriptions: as a rule in one round trip, however many they are. */
export async function load(
  store: Store,
  subscriptionIds: number[],
  { named = [], reserve = 0 }: LoadOptions = {},
): Promise<Surroundings & { accounts: LoadedAccount[] }> {
  const values = {
    ids: JSON.stringify(subscriptionIds),
    named: JSON.stringify(await withRelated(store, named)),
  };
  const results = await readAll(store, {
    ...sharedStatements(store, forSubscriptions, values, reserve),
    subscriptions: selectSubscriptions(store, values),
    invoices: ledger.invoices(store, values),
    payments: ledger.payments(store, values),
    refunds: ledger.refunds(store, values),
    usage: selectTotalsToBill(store, values),
  });
  const rows = rowsOf(subscriptions, results.subscriptions).sort(
    (a, b) => (a.dueAt ?? 0) - (b.dueAt ?? 0) || a.id - b.id,
  );
  const usage = totalsIn(results.usage);
  const working = rowsOf(invoices, results.invoices);
  // Late usage can make a period cheaper, and is then credited on the invoice that billed it.
  const rerated = usage.flatMap(({ invoiceId }) =>
    invoiceId === null || working.some(({ id }) => id === invoiceId) ? [] : invoiceId,
  );
  const bySubscription = <T extends { subscriptionId: number }>(records: T[]): Map<number, T[]> =>
    Map.groupBy(records, ({ subscriptionId }) => subscriptionId);
  const own = {
    invoices: bySubscription([...(await findRecords(store, invoices, rerated)).values(), ...working]),
    payments: bySubscription(rowsOf(payments, results.payments)),
    refunds: bySubscription(rowsOf(refunds, results.refunds)),
    usage: bySubscription(usage),
  };
  const buyerOf = buyersIn(results);
  const accounts = rows.flatMap((row) => {
    const buyer = buyerOf(row.customerId, row.paymentMethodId);
    if (!buyer) return [];
    return {
      subscription: subscriptionOf(row),
      buyer,
      invoices: own.invoices.get(row.id) ?? [],
      payments: own.payments.get(row.id) ?? [],
      refunds: own.refunds.get(row.id) ?? [],
      usage: own.usage.get(row.id) ?? [],
      dueAt: row.dueAt,
      heldUntil: row.heldUntil,
    };
  });
  return {
    ...(await surroundingsIn(
      store,
      results,
      reserve,
      rows.map(({ state }) => state.campaignId),
    )),
    accounts,
  };
}

const selectHistories = compile<Ids>(
  () => sql`select customer_id as customerId, min(iif(status = 'ended', null, id)) as liveSubscriptionId, max(had_trial) as hadTrial
    from ${subscriptions} indexed by subscriptions_by_customer
    where merchant_id = ${MERCHANT} and customer_id in (select value ->> 0 from json_each(${sql.placeholder("ids")}))
    group by customer_id`,
);

/** A signup with its customer, who is missing if the merchant has no such one. */
export type Applicant = { signup: Signup; buyer: Buyer | undefined; history: History };

/** Loads all that is needed to decide on new subscriptions. */
export async function loadApplicants(
  store: Store,
  signups: Signup[],
  reserve: number,
): Promise<Surroundings & { applicants: Applicant[] }> {
  const pairs = signups.map(({ customerId, attributes }) => [
    customerId,
    attributes?.paymentMethodId ?? null,
  ]);
  const values = { ids: JSON.stringify(pairs), named: "[]" };
  const results = await readAll(store, {
    ...sharedStatements(store, forSignups, values, reserve),
    histories: selectHistories(store, values),
  });
  const rows = (results.histories?.results ?? []) as {
    customerId: number;
    liveSubscriptionId: number | null;
    hadTrial: number;
  }[];
  const histories = new Map(rows.map((row) => [row.customerId, row]));
  const buyerOf = buyersIn(results);
  const applicants = signups.map((signup) => {
    const { liveSubscriptionId = null, hadTrial = 0 } = histories.get(signup.customerId) ?? {};
    return {
      signup,
      buyer: buyerOf(signup.customerId, signup.attributes?.paymentMethodId),
      history: { liveSubscriptionId, hadTrial: hadTrial === 1 },
    };
  });
  return {
    ...(await surroundingsIn(
      store,
      results,
      reserve,
      signups.map(({ attributes }) => attributes?.campaignId),
    )),
    applicants,
  };
}
