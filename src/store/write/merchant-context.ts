import { type SQL, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import type { Campaign, TaxRate } from "../../billing/model/catalogue";
import type { Buyer } from "../../billing/model/state";
import { defaultMethodOf } from "../../billing/payments/methods";
import { methodInUse, partyOf } from "../customers/customers";
import { type Merchant, merchantIn, selectMerchant, timeOf } from "../merchants/merchants";
import { campaigns, taxRates } from "../schema/catalogue";
import { balances, customers, paymentMethods } from "../schema/customers";
import { blockOf, type IdBlock, takeIds } from "../sql/sequence";
import { compile, listNamed, MERCHANT, rowsOf, type Statement } from "../sql/statements";
import type { Store } from "../store";

/** What all decisions for one merchant share: its settings, time, tax rates and campaigns, and a block of ids. */
export type MerchantContext = {
  merchant: Merchant;
  now: Time;
  wallClock: number;
  taxRates: TaxRate[];
  campaigns: Campaign[];
  ids: IdBlock;
};

/** The ids to load, and the ids of further records that a command names, each as a list in JSON. */
export type Ids = { ids: string; named: string };

type BuyerStatements = Record<"customers" | "balances" | "methods" | "taxRates", Statement<Ids>>;

/** `wanted` is a row for each subscription or signup, with its customer_id and payment_method_id. */
export function buyerStatements(wanted: SQL): BuyerStatements {
  const customerIds = sql`(select customer_id from ${wanted})`;
  const methodIds = sql`(select ${methodInUse(MERCHANT, sql`wanted`)} from ${wanted} as wanted)`;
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
    // For a merchant with no rates, the join spares looking the addresses up.
    taxRates: compile(
      () =>
        sql`select rate.* from (select 1 from ${taxRates} where merchant_id = ${MERCHANT} limit 1) as taxed cross join ${taxRates} as rate
          where merchant_id = ${MERCHANT} and country in ${countries} and archived_at is null`,
    ),
  };
}

/** A payment can only go to the pledge's own campaign, or to the newest main one that is running. */
const selectCampaigns = compile<{ ids: string; now: Time }>(
  () => sql`select * from ${campaigns} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}
    union select * from (select * from ${campaigns} where merchant_id = ${MERCHANT} and not auxiliary
      and coalesce(starts_at, 0) <= ${sql.placeholder("now")} and (ends_at is null or ends_at > ${sql.placeholder("now")})
      order by id desc limit 1)`,
);

type Shared = Partial<Record<"merchant" | "ids" | keyof BuyerStatements, D1Result>>;

/** The statements that every load starts with. */
export function sharedStatements(
  store: Store,
  buyers: BuyerStatements,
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

/** The merchant context in a load's results, with the campaigns that its pledges may pay into. */
export async function merchantContextIn(
  store: Store,
  results: Shared,
  reserve: number,
  campaignIds: (number | null | undefined)[],
): Promise<MerchantContext> {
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

/** Finds a customer, with the method in use, in a load's results. */
export function buyersIn(
  results: Shared,
): (customerId: number, methodId: number | null | undefined) => Buyer | undefined {
  const people = new Map(rowsOf(customers, results.customers).map((customer) => [customer.id, customer]));
  const credit = Map.groupBy(rowsOf(balances, results.balances), ({ customerId }) => customerId);
  const methods = Map.groupBy(rowsOf(paymentMethods, results.methods), ({ customerId }) => customerId);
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
        carried: customer.carried ?? {},
        method: own.find(({ id }) => id === methodId) ?? defaultMethodOf(own) ?? null,
      }
    );
  };
}
