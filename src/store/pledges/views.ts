import { and, asc, desc, eq, gt, lt, type SQL, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { subscriptions } from "../schema/subscriptions";
import type { Store } from "../store";
import { queryViews, type SubscriptionView } from "../subscriptions/views";

/** Renewals after one time, if that is given, up to and including another. */
export type RenewalWindow = { after?: Time; until: Time };

export type PledgeQuery = {
  customerId?: number;
  renewing?: RenewalWindow;
  after?: number;
  before?: number;
  count: number;
};

/**
 * An index on the renewal date would cost every renewal a write. Whatever renews by a time is also due by
 * then, so the billing run's index gives the candidates.
 */
function dueBy({ merchantId }: Store, time: Time): SQL {
  const scheduled = sql`select id from ${subscriptions} indexed by subscriptions_due where merchant_id = ${merchantId}`;
  return sql`${subscriptions.id} in (${scheduled} and held_until = 0 and due_at <= ${time}
    union all ${scheduled} and held_until > 0 and due_at is not null)`;
}

function renewsWithin({ after, until }: RenewalWindow): SQL {
  return sql`will_renew and renews_at > ${after ?? 0} and renews_at <= ${until}`;
}

/** A page of the subscriptions that read as pledges, in order of id. `before` alone gives the nearest below it. */
export async function listPledges(
  store: Store,
  { customerId, renewing, after, before, count }: PledgeQuery,
): Promise<SubscriptionView[]> {
  const backwards = before !== undefined && after === undefined;
  const candidates =
    customerId === undefined
      ? renewing && dueBy(store, renewing.until)
      : eq(subscriptions.customerId, customerId);
  const views = await queryViews(store, {
    where: and(
      candidates,
      // The `+` keeps the planner on the narrower index, where there is one.
      candidates ? sql`+pledge_like` : sql`pledge_like`,
      renewing && renewsWithin(renewing),
      after === undefined ? undefined : gt(subscriptions.id, after),
      before === undefined ? undefined : lt(subscriptions.id, before),
    ),
    order: (backwards ? desc : asc)(subscriptions.id),
    limit: count,
  });
  return backwards ? views.reverse() : views;
}
