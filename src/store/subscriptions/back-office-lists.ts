import { and, between, eq, isNull, type SQL, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { currenciesWith } from "../../billing/core/money";
import { refuse } from "../../billing/core/refusal";
import { subscriptionCounts, subscriptions } from "../schema/subscriptions";
import { listOf, prepare } from "../sql/statements";
import type { Store } from "../store";
import { type BackOfficeView, backOfficeViewsIn, selectBackOfficeViews } from "./back-office-views";
import { METHOD_IN_USE } from "./views";

/** No index keeps the other orders, as every renewal would have to rewrite it. They sort at most this many. */
const MAX_SORTED = 100_000;

/** Both ends are part of it. */
type Window = { from: Time; to: Time };

/** Which subscriptions a list holds, and in what order. */
export type Selection = {
  customerId?: number;
  brands?: string[];
  orderBy: keyof typeof ORDERS;
  descending: boolean;
} & (
  | { type: "all"; withDeleted: boolean }
  /** `lapsed`: cancelled in the window, or out of good standing and paid until then. `declined`: the latest payment failed in it. */
  | { type: "lapsed" | "declined"; paymentPlan: boolean; window: Window }
);

const UNIT = sql`value ->> '$.recurrence.unit'`;
const EVERY = sql`value ->> '$.recurrence.every'`;

/** A value from the base item's longest fee. */
function ofMainCharge(value: SQL): SQL {
  return sql`(select ${value} from json_each(state, '$.fees') where value ->> 'itemId' = state ->> '$.terms.base.id'
    order by (${EVERY}) * case ${UNIT} when 'year' then 365 when 'month' then 30 when 'week' then 7 else 1 end desc, key limit 1)`;
}

/** The price in ten-thousandths, so that 500 yen sorts after 20.00 dollars as the numbers do. */
function scaledPrice(): SQL {
  const scales = [0, 3, 4].map(
    (decimals) =>
      sql`when state ->> '$.terms.currency' in ${listOf(currenciesWith(decimals))} then ${10 ** (4 - decimals)}`,
  );
  return sql`${ofMainCharge(sql`value ->> 'amountCents'`)} * case ${sql.join(scales, sql` `)} else 100 end`;
}

const ORDERS = {
  id: () => sql`id`,
  brand: () => sql`brand`,
  paymentPlan: () => sql`not payment_plan`,
  goodStanding: () => sql`status in ('trialing', 'active') and canceled_at is null`,
  startedAt: () => sql`started_at`,
  paidUntil: () => sql`paid_until`,
  canceledAt: () => sql`canceled_at`,
  note: () => sql`state ->> 'note'`,
  price: scaledPrice,
  currency: () => sql`state ->> '$.terms.currency'`,
  intervalUnit: () => ofMainCharge(sql`replace(${UNIT}, 'week', 'day')`),
  intervalCount: () => ofMainCharge(sql`(${EVERY}) * iif(${UNIT} = 'week', 7, 1)`),
  cyclesDue: () => sql`coalesce(${ofMainCharge(sql`value ->> '$.recurrence.count'`)}, state ->> 'cyclesDue')`,
  cyclesPaid: () => sql`state ->> 'cyclesPaid'`,
  customerId: () => sql`customer_id`,
  planId: () => sql`plan_id`,
  orderId: () => sql`state ->> 'orderId'`,
  methodId: () => METHOD_IN_USE,
  deletedAt: () => sql`deleted_at`,
  updatedAt: () => sql`updated_at`,
};

/** The selected subscriptions as `id` and `rank`, in no order. Each part names the index that narrows it most. */
function selected({ merchantId }: Store, selection: Selection, rank: SQL): SQL {
  const { customerId, brands } = selection;
  const { canceledAt, lapsesAt, failedAt } = subscriptions;
  const shared = and(
    eq(subscriptions.merchantId, merchantId),
    customerId === undefined ? undefined : eq(subscriptions.customerId, customerId),
    brands && sql`brand is not null and brand in ${listOf(brands)}`,
    selection.type === "all" && selection.withDeleted ? undefined : isNull(subscriptions.deletedAt),
    selection.type === "all" ? undefined : eq(subscriptions.paymentPlan, selection.paymentPlan),
  );
  const part = (index: string, condition?: SQL): SQL =>
    sql`select id, ${rank} as rank from ${subscriptions}
      indexed by ${sql.identifier(`subscriptions_${customerId === undefined ? index : "by_customer"}`)}
      where ${and(shared, condition)}`;
  if (selection.type === "all")
    return part(brands ? "by_brand" : selection.withDeleted ? "by_merchant" : "listed");
  const { from, to } = selection.window;
  if (selection.type === "declined") return part("failed", between(failedAt, from, to));
  const canceled = between(canceledAt, from, to);
  return sql`${part("canceled", canceled)}
    union all ${part("lapsing", and(between(lapsesAt, from, to), sql`(${canceled}) is not true`))}`;
}

/** Whether an index yields the list in order, so that a page reads nothing beyond itself. */
function isIndexed({ type, orderBy, customerId }: Selection): boolean {
  return type === "all" && orderBy === "id" && customerId === undefined;
}

function inOrder(store: Store, selection: Selection, limit: number, offset: number): SQL {
  const direction = selection.descending ? sql`desc` : sql`asc`;
  const rows = selected(store, selection, ORDERS[selection.orderBy]());
  const sorted = isIndexed(selection)
    ? sql`${rows} order by id ${direction}`
    : sql`select id from (${rows} limit ${MAX_SORTED + 1}) order by rank ${direction}, id ${direction}`;
  return sql`select id from (${sorted} limit ${limit} offset ${offset})`;
}

function totalOf(store: Store, selection: Selection): SQL {
  if (selection.type !== "all" || selection.customerId !== undefined) {
    return sql`select count(*) as total from (${selected(store, selection, sql`null`)} limit ${MAX_SORTED + 1})`;
  }
  const counted = and(
    eq(subscriptionCounts.merchantId, store.merchantId),
    selection.brands && sql`brand in ${listOf(selection.brands)}`,
    selection.withDeleted ? undefined : sql`not deleted`,
  );
  return sql`select coalesce(sum(count), 0) as total from ${subscriptionCounts} where ${counted}`;
}

function requireSortable(selection: Selection, total: number): void {
  if (total <= MAX_SORTED || isIndexed(selection)) return;
  const tooMany = `More than ${MAX_SORTED} subscriptions match`;
  if (selection.type !== "all") refuse("invalid_request", `${tooMany}; ask for a shorter window`, "window");
  refuse("invalid_request", `${tooMany}; narrow the list, or order it by id or creation time`, "orderBy");
}

/** A page of a list and the length of the whole, in one round trip. */
export async function listBackOfficeViews(
  store: Store,
  selection: Selection,
  { limit, offset }: { limit: number; offset: number },
): Promise<{ views: BackOfficeView[]; total: number }> {
  const ids = sql`(select json_group_array(id) from (${inOrder(store, selection, limit, offset)}))`;
  const [page, counted] = await store.d1.batch<{ total: number }>([
    prepare(store, selectBackOfficeViews(ids)),
    prepare(store, totalOf(store, selection)),
  ]);
  const total = counted?.results[0]?.total ?? 0;
  requireSortable(selection, total);
  return { views: backOfficeViewsIn(page), total };
}

/** The ids of a whole list. Read at one moment, they let a download miss and repeat nothing while billing goes on. */
export async function listIds(store: Store, selection: Selection): Promise<number[]> {
  const rows = await prepare(store, inOrder(store, selection, MAX_SORTED + 1, 0)).raw<number[]>();
  requireSortable(selection, rows.length);
  return rows.flat();
}
