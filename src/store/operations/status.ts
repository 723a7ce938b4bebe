import { type SQL, sql } from "drizzle-orm";
import { merchants } from "../schema/merchants";
import { destinations } from "../schema/outbox";
import { payments } from "../schema/payments";
import { audits } from "../schema/reports";
import { subscriptions } from "../schema/subscriptions";
import { compile } from "../sql/statements";
import type { Store } from "../store";

/** How one merchant's billing is going. */
export type MerchantStatus = {
  id: number;
  name: string;
  /** Subscriptions that are due, and whether one of them has been for longer than `grace`. */
  backlog: number;
  overdue: 0 | 1;
  parked: number;
  stuckPayments: number;
  failingWebhooks: number;
  auditedAt: number | null;
  violationCount: number | null;
};

/** No count looks at more rows than this. */
const MOST = 50_000;

const [wallClock, grace] = [sql.placeholder("wallClock"), sql.placeholder("grace")];
const NOW = sql`coalesce(${wallClock} + m.clock_offset, m.clock_at)`;
const SCHEDULED = sql`${subscriptions} indexed by subscriptions_due where merchant_id = m.id and due_at is not null`;

function count(rows: SQL, condition: SQL = sql`true`): SQL {
  return sql`(select count(*) from (select ${condition} as counts from ${rows} limit ${MOST}) where counts)`;
}

const selectStatuses = compile<{ afterId: number; limit: number; wallClock: number; grace: number }>(
  () => sql`select m.id, m.name, audit.finished_at as auditedAt, audit.violation_count as violationCount,
      ${count(sql`${SCHEDULED} and held_until = 0 and due_at <= ${NOW}`)} as backlog,
      coalesce(m.clock_set_at, 0) <= ${wallClock} - ${grace} and exists (select 1 from (
        select updated_at, ended_at from ${SCHEDULED} and held_until = 0 and due_at <= ${NOW} - ${grace} limit 100)
        where updated_at <= ${NOW} - ${grace} and ended_at is null) as overdue,
      ${count(sql`${SCHEDULED} and held_until > 0`, sql`set_aside_reason is not null`)} as parked,
      ${count(
        sql`${payments} indexed by payments_by_status where merchant_id = m.id and status in ('pending', 'unknown', 'processing')`,
        sql`stalled_at is not null or status <> 'processing' and keyed_at <= ${wallClock} - ${grace}`,
      )} as stuckPayments,
      ${count(
        sql`${destinations} where merchant_id = m.id and channel = 'webhook'`,
        sql`iif(disabled_reason is null, failing_since is not null, disabled_reason <> 'requested')`,
      )} as failingWebhooks
    from ${merchants} as m left join ${audits} as audit on audit.merchant_id = m.id
    where m.id > ${sql.placeholder("afterId")} order by m.id limit ${sql.placeholder("limit")}`,
);

/** The status of up to `limit` merchants after `afterId`. Work that has waited for `grace` ms is late. */
export async function merchantStatuses(
  store: Store,
  values: { afterId: number; limit: number; wallClock: number; grace: number },
): Promise<MerchantStatus[]> {
  return (await selectStatuses(store, values).all<MerchantStatus>()).results;
}
