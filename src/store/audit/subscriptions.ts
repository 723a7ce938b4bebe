import { sql } from "drizzle-orm";
import { invoices } from "../schema/invoices";
import { payments, refunds } from "../schema/payments";
import { mrrEntries, mrrTotals } from "../schema/reports";
import { subscriptionCounts, subscriptions } from "../schema/subscriptions";
import { MERCHANT } from "../sql/statements";
import { type AuditQuery, agrees, auditQuery, inRange } from "./query";

/** Late usage makes an ended subscription due as of its end, which says nothing of how long it has waited. */
const WAITING_SINCE = sql`max(updated_at, min(
  iif(due_at is null or due_at <= ended_at, 9e18, due_at),
  iif(will_renew and status <> 'pending', renews_at, 9e18)))`;

/** The billing run has kept up with each subscription, and the records that it goes by are all there. */
export const schedule: AuditQuery = auditQuery(
  "subscription",
  sql`select id, set_aside_reason,
      held_until <= ${sql.placeholder("wallClock")} and ${WAITING_SINCE} <= ${sql.placeholder("dueBy")} as overdue,
      (select min(value) from json_each(working_set) where not exists (select 1 from ${invoices} where id = value)
        and not exists (select 1 from ${payments} where id = value)
        and not exists (select 1 from ${refunds} where id = value)) as missing
    from ${subscriptions} indexed by subscriptions_by_merchant where merchant_id = ${MERCHANT} and ${inRange("id")}`,
  [
    {
      check: "overdue",
      broken: "overdue and set_aside_reason is null",
      message: "The billing run has not done what fell due",
    },
    {
      check: "set_aside",
      broken: "set_aside_reason is not null",
      message: "The billing run has set it aside: {set_aside_reason}",
    },
    {
      check: "one_invoice_per_period",
      broken: "missing is not null",
      message: "Its invoice or payment with the id {missing} is missing",
    },
  ],
);

/**
 * A subscription's share of MRR is entered when it starts, and again with a minus sign when it stops. So the
 * entries that do not cancel out must be the shares that the customer's subscriptions have now, and no fractions
 * need adding up.
 */
export const mrrShares: AuditQuery = auditQuery(
  "customer",
  sql`select id, currency, share, sum(entered) as entered, sum(held) as held from (
      select customer_id as id, currency, ltrim(amount, '-') as share, iif(amount like '-%', -1, 1) as entered, 0 as held
        from ${mrrEntries} indexed by mrr_entries_by_customer where merchant_id = ${MERCHANT} and ${inRange("customer_id")}
      union all select customer_id, state ->> '$.terms.currency', state ->> '$.mrr', 0, 1
        from ${subscriptions} indexed by subscriptions_by_customer
        where merchant_id = ${MERCHANT} and ${inRange("customer_id")} and status in ('active', 'past_due') and json_valid(state))
    where share is not '0' group by id, currency, share`,
  [
    agrees(
      "mrr",
      "The number of shares of {share} {currency} in MRR",
      "entered",
      "their subscriptions",
      "held",
    ),
  ],
);

/** The one check that is not paged: a count that moves can only be compared with all its rows at one instant. */
export const counts: AuditQuery = auditQuery(
  "merchant",
  sql`select ${MERCHANT} as id, name, sum(stored) as stored, sum(counted) as counted from (
      select printf('%s subscriptions of the brand "%s"', iif(deleted, 'deleted', 'listed'), brand) as name, stored, counted
      from (select brand, deleted, count as stored, 0 as counted from ${subscriptionCounts} where merchant_id = ${MERCHANT}
        union all select coalesce(brand, ''), deleted_at is not null, 0, count(*)
          from ${subscriptions} indexed by subscriptions_by_merchant where merchant_id = ${MERCHANT} group by 1, 2)
      union all select 'subscriptions in MRR', subscriptions, 0 from ${mrrTotals} where merchant_id = ${MERCHANT}
      union all select 'subscriptions in MRR', 0, count(*) from ${subscriptions} indexed by subscriptions_by_status
        where merchant_id = ${MERCHANT} and status in ('active', 'past_due'))
    group by name`,
  [agrees("counts", "The running count of {name}", "stored", "the subscriptions", "counted")],
);
