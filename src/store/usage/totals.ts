import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import type { Decimal } from "../../billing/core/money";
import { exact, sumExact } from "../../billing/core/money";
import { deepEqual } from "../../billing/core/plain";
import type { Decision } from "../../billing/model/state";
import type { UsageTotal, UsageWindow } from "../../billing/model/usage";
import { MAX_EVENT_AGE } from "../../billing/model/usage";
import type { UsageDecision, UsageEvent, UsageState } from "../../billing/usage/attribution";
import { sameWindow } from "../../billing/usage/tally";
import { type OldBills, totalFromFormat1 } from "../formats/format-1-documents";
import { customers } from "../schema/customers";
import { fence } from "../schema/merchants";
import { subscriptions } from "../schema/subscriptions";
import { usageEvents, usageTotals } from "../schema/usage";
import { bulk, inserts } from "../sql/bulk";
import type { Row } from "../sql/statements";
import { compile, listNamed, MERCHANT, readAll, rowsOf, type Statement } from "../sql/statements";
import type { Store } from "../store";
import { subscriptionOf } from "../subscriptions/stored-state";

/** Usage is counted to this many decimals. */
export const USAGE_DECIMALS = 9;

const BILLION = sql.raw(String(10 ** USAGE_DECIMALS));

function split(quantity: Decimal): { units: number; billionths: number } {
  const [whole = "0", decimals = ""] = quantity.split(".");
  return { units: Number(whole), billionths: Number(decimals.padEnd(USAGE_DECIMALS, "0")) };
}

type TotalRow = Row<typeof usageTotals>;

/** The totals in these rows, in order. Only a decision needs to pass the invoices that billed them. */
export function totalsOf(
  rows: TotalRow[],
  bills: OldBills = { invoices: [], coupons: new Map() },
): UsageTotal[] {
  return rows
    .map((row) => {
      const {
        meter,
        start,
        end,
        pricing,
        units,
        billionths,
        events,
        billedEvents,
        billedCents,
        terms,
        billing,
      } = row;
      const decimals = String(billionths).padStart(USAGE_DECIMALS, "0").replace(/0+$/, "");
      const quantity = decimals ? `${units}.${decimals}` : String(units);
      const total = { meter, start, end, pricing, quantity, events, billedEvents, billedCents };
      return { ...total, ...(terms ? { ...terms, billing } : totalFromFormat1(row, bills)) };
    })
    .sort((a, b) => a.start - b.start || a.meter.localeCompare(b.meter));
}

function columnsOf({
  meter,
  start,
  end,
  pricing,
  cycle,
  line,
  pools,
  carries,
  opening,
  dormant,
}: UsageWindow): Pick<TotalRow, "meter" | "start" | "end" | "pricing" | "allowance" | "terms"> {
  const allowance = sumExact(pools, ({ units }) => exact(units)).toString();
  return { meter, start, end, pricing, allowance, terms: { cycle, line, pools, carries, opening, dormant } };
}

const UNBILLED = sql`${usageTotals} indexed by usage_totals_unbilled where merchant_id = ${MERCHANT} and events <> billed_events`;

/** Each meter's totals from the first that has changed, since usage in one takes allowance from those after it. */
export function changedTotals(isWanted: SQL): SQL {
  return sql`(select subscription_id as changed_id, meter as changed_meter, min(start) as since
      from ${UNBILLED} and ${isWanted} group by 1, 2) as changed
    cross join ${usageTotals} as total on total.merchant_id = ${MERCHANT} and total.subscription_id = changed_id
      and total.meter = changed_meter and total.start >= since`;
}

/** Totals with something to bill, and those closed so recently that a change could open them again. */
export const selectTotalsToBill: Statement<{ ids: string }> = compile(
  () => sql`select total.* from ${changedTotals(sql`subscription_id in ${listNamed("ids")}`)}
    union select total.* from ${subscriptions} as wanted cross join ${usageTotals} as total indexed by usage_totals_by_end
      where wanted.id in ${listNamed("ids")} and total.merchant_id = ${MERCHANT}
        and total.subscription_id = wanted.id and total."end" >= wanted.updated_at`,
);

/** A subscription that has ended has no next invoice, so usage that it still owes makes it due now. */
const wakeEnded = bulk<{ id: number }>(
  ["id"],
  (each, field) => sql`update ${subscriptions} set due_at = min(coalesce(due_at, ended_at), ended_at)
    where id in (select ${field("id")} from ${each}) and +merchant_id = ${MERCHANT} and +status = 'ended'
      and exists (select 1 from ${UNBILLED} and subscription_id = ${subscriptions.id})`,
);

const upsertBilled = inserts(usageTotals, {
  onConflict: sql`on conflict do update set "end" = excluded."end", pricing = excluded.pricing, allowance = excluded.allowance,
    billed_events = excluded.billed_events, billed_cents = excluded.billed_cents, invoice_id = excluded.invoice_id,
    terms = excluded.terms, billing = excluded.billing`,
});

/** Statements for the windows that these changes closed or billed. */
export function writeBilledUsage(store: Store, decisions: Decision[]): D1PreparedStatement[] {
  const rows = decisions.flatMap(({ before, after }) =>
    after.usage
      .filter(
        (total) =>
          !deepEqual(
            total,
            before?.usage.find((old) => sameWindow(old, total)),
          ),
      )
      .map((total) => ({
        ...columnsOf(total),
        billedEvents: total.billedEvents,
        billedCents: total.billedCents,
        billing: total.billing,
        invoiceId: total.billing?.invoiceIds.at(-1) ?? null,
        subscriptionId: after.subscription.id,
        units: 0,
        billionths: 0,
        events: 0,
      })),
  );
  const ended = decisions.map(({ after }) => after.subscription).filter(({ status }) => status === "ended");
  return [...upsertBilled(store, rows), ...wakeEnded(store, ended)];
}

/**
 * A batch of usage checks each subscription's revision without raising it, so batches block neither each other nor
 * billing.
 */
const checkRevisions = bulk<{ subscriptionId: number; revision: number }>(
  ["subscriptionId", "revision"],
  (
    each,
    field,
  ) => sql`insert into ${fence} select 'revision' from ${each} where not exists (select 1 from ${subscriptions}
    where id = ${field("subscriptionId")} and +merchant_id = ${MERCHANT} and revision = ${field("revision")})`,
);

const insertEvents = inserts(usageEvents);
const addIncrements = inserts(usageTotals, {
  onConflict: sql`on conflict do update set events = events + excluded.events,
    units = units + excluded.units + (billionths + excluded.billionths) / ${BILLION},
    billionths = (billionths + excluded.billionths) % ${BILLION}`,
});

/** Statements that store a batch of events and add them to their totals. */
export function writeUsage(store: Store, { events, increments }: UsageDecision): D1PreparedStatement[] {
  const rows = increments.map((increment) => ({
    ...columnsOf(increment),
    subscriptionId: increment.subscriptionId,
    events: increment.events,
    billing: null,
    ...split(increment.quantity),
    billedEvents: -1,
    billedCents: 0,
    invoiceId: null,
  }));
  return [
    ...checkRevisions(store, increments),
    ...insertEvents(store, events),
    ...addIncrements(store, rows),
    ...wakeEnded(
      store,
      increments.map(({ subscriptionId }) => ({ id: subscriptionId })),
    ),
  ];
}

type BatchKeys = { ids: string; userIds: string; keys: string; endedAfter: Time; earliest: Time };

/** Bounds the memory that one batch can take. */
const MAX_SUBSCRIPTIONS = 5000;

const namedCustomers = sql`select id, user_id from ${customers} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}
  union select id, user_id from ${customers} where merchant_id = ${MERCHANT} and user_id in ${listNamed("userIds")}`;
const theirSubscriptions = sql`from ${subscriptions} indexed by subscriptions_by_customer
  where merchant_id = ${MERCHANT} and customer_id in (select id from (${namedCustomers}))
    and (ended_at is null or ended_at > ${sql.placeholder("endedAfter")}) limit ${sql.raw(String(MAX_SUBSCRIPTIONS))}`;

const selectCustomers = compile<BatchKeys>(() => namedCustomers);
const selectMetered = compile<BatchKeys>(() => sql`select id, revision, due_at, state ${theirSubscriptions}`);
const selectRecentTotals = compile<BatchKeys>(
  () => sql`select * from ${usageTotals} indexed by usage_totals_by_end where merchant_id = ${MERCHANT}
    and subscription_id in (select id ${theirSubscriptions}) and "end" > ${sql.placeholder("earliest")}`,
);
const selectSeenKeys = compile<BatchKeys>(
  () =>
    sql`select idempotency_key from ${usageEvents} where merchant_id = ${MERCHANT} and idempotency_key in ${listNamed("keys")}`,
);

/** Loads all that is needed to decide on a batch of usage, in one round trip. */
export async function loadUsageState(store: Store, batch: UsageEvent[], now: Time): Promise<UsageState> {
  const distinct = (values: (number | string | undefined)[]): string =>
    JSON.stringify([...new Set(values)].filter((value) => value !== undefined));
  const values = {
    ids: distinct(batch.map(({ customerId }) => customerId)),
    userIds: distinct(batch.map(({ userId }) => userId)),
    keys: distinct(batch.map(({ idempotencyKey }) => idempotencyKey)),
    endedAfter: now - MAX_EVENT_AGE,
    earliest: Math.max(now - MAX_EVENT_AGE, Math.min(now, ...batch.map(({ timestamp }) => timestamp ?? now))),
  };
  const results = await readAll(store, {
    customers: selectCustomers(store, values),
    subscriptions: selectMetered(store, values),
    totals: selectRecentTotals(store, values),
    keys: selectSeenKeys(store, values),
  });
  const totals = Map.groupBy(rowsOf(usageTotals, results.totals), ({ subscriptionId }) => subscriptionId);
  return {
    customers: rowsOf(customers, results.customers),
    states: rowsOf(subscriptions, results.subscriptions).map((row) => ({
      subscription: subscriptionOf(row),
      usage: totalsOf(totals.get(row.id) ?? []),
      dueAt: row.dueAt,
    })),
    seenKeys: rowsOf(usageEvents, results.keys).map(({ idempotencyKey }) => idempotencyKey),
  };
}
