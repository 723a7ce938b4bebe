import { sql } from "drizzle-orm";
import { DAY } from "../../billing/core/calendar";
import { gateways, mismatches } from "../schema/gateways";
import { payments } from "../schema/payments";
import { MERCHANT } from "../sql/statements";
import { type AuditQuery, auditQuery, MAX_VIOLATIONS } from "./query";

/** The sweep runs daily, and one that fails is made up for by the next. */
const SWEEP_OVERDUE_AFTER = 3 * DAY;

/** The daily sweep of each provider is running, and has found nothing that it could not book. */
export const gatewaysReconcile: AuditQuery = auditQuery(
  "gateway",
  sql`select * from (select gateway_id as id, message, 0 as unswept from ${mismatches} as mismatch
        where merchant_id = ${MERCHANT} and not dismissed
          and not exists (select 1 from ${payments} where id = lost_payment_id and reference = mismatch.reference)
        limit ${MAX_VIOLATIONS})
    union all select id, null, 1 from ${gateways} where merchant_id = ${MERCHANT} and secrets is not null
      and swept_at < ${sql.placeholder("wallClock")} - ${SWEEP_OVERDUE_AFTER}`,
  [
    { check: "gateway_reconciles", broken: "message is not null", message: "{message}" },
    {
      check: "gateway_reconciles",
      broken: "unswept",
      message: "No sweep of the provider has finished for three days",
    },
  ],
);
