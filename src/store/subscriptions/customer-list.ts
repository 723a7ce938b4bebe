import { and, count, eq, type SQL, sql } from "drizzle-orm";
import type { Status, Subscription } from "../../billing/model/subscription";
import { plans } from "../schema/catalogue";
import { subscriptions } from "../schema/subscriptions";
import { matching } from "../sql/records";
import type { Store } from "../store";
import { subscriptionOf } from "./stored-state";

/** A status as the self-service API shows it: a subscription that has been cancelled is already `terminated`. */
export type CustomerFacingStatus = Exclude<Status, "ended"> | "terminated";

const CUSTOMER_FACING_STATUS = sql<CustomerFacingStatus>`iif(${subscriptions.status} = 'ended' or ${subscriptions.canceledAt} is not null,
  'terminated', ${subscriptions.status})`;

const SORTS = {
  createdAt: subscriptions.createdAt,
  startedAt: subscriptions.startedAt,
  renewsAt: sql`iif(${subscriptions.status} = 'ended', null, ${subscriptions.renewsAt})`,
};

export type OwnSort = { by: keyof typeof SORTS; descending: boolean };

export type OwnQuery = {
  service?: string;
  type?: string;
  customerStatus?: CustomerFacingStatus;
  sorts: OwnSort[];
  limit: number;
  offset: number;
};

/** A subscription, with how its plan is filed. */
export type OwnSubscription = { subscription: Subscription; service: string | null; type: string | null };

function orderOf(sorts: OwnSort[]): SQL[] {
  const direction = (descending: boolean | undefined): SQL => (descending ? sql`desc` : sql`asc`);
  return [
    ...sorts.map(({ by, descending }) => sql`${SORTS[by]} ${direction(descending)} nulls last`),
    sql`${subscriptions.id} ${direction(sorts[0]?.descending)}`,
  ];
}

/** A page of one customer's subscriptions, and how many pass the filters, in one round trip. */
export async function listOwnSubscriptions(
  store: Store,
  customerId: number,
  { service, type, customerStatus, sorts, limit, offset }: OwnQuery,
): Promise<{ rows: OwnSubscription[]; total: number }> {
  const { id, revision, state } = subscriptions;
  const itsPlan = eq(plans.id, subscriptions.planId);
  const where = and(
    matching(store, subscriptions, { customerId, deletedAt: null }),
    service === undefined ? undefined : eq(plans.service, service),
    type === undefined ? undefined : eq(plans.type, type),
    customerStatus && eq(CUSTOMER_FACING_STATUS, customerStatus),
  );
  const [rows, [counted]] = await store.db.batch([
    store.db
      .select({ id, revision, state, service: plans.service, type: plans.type })
      .from(subscriptions)
      .leftJoin(plans, itsPlan)
      .where(where)
      .orderBy(...orderOf(sorts))
      .limit(limit)
      .offset(offset),
    store.db.select({ total: count() }).from(subscriptions).leftJoin(plans, itsPlan).where(where),
  ]);
  return {
    rows: rows.map((row) => ({ subscription: subscriptionOf(row), service: row.service, type: row.type })),
    total: counted?.total ?? 0,
  };
}
