import { type SQL, sql } from "drizzle-orm";
import { balances } from "../schema/customers";
import { creditNotes, invoices } from "../schema/invoices";
import { MERCHANT } from "../sql/statements";
import { NOTES_IN_PAGE, over } from "./documents";
import type { AuditQuery } from "./query";
import { auditQuery } from "./query";

const EARLIER_INVOICES = sql`${invoices} as invoice indexed by invoices_once_per_renewal
  where invoice.merchant_id = ${MERCHANT} and invoice.subscription_id = note.subscription_id and invoice.id < note.id`;

/** What the invoice's credit notes came to before the one that is being checked. */
function creditedBefore(condition: string): SQL {
  return sql`(select coalesce(sum(earlier.total_cents), 0) from ${creditNotes} as earlier indexed by credit_notes_by_invoice
    where earlier.merchant_id = ${MERCHANT} and earlier.invoice_id = invoice.id and earlier.number < note.number
      and ${sql.raw(condition)})`;
}

/** The share of the invoice's time that remained, in millionths and rounded up. It errs on the high side. */
const SHARE = sql`min(1000000, coalesce(1 + (note.until - note.since) / 1000 * 1000000
  / nullif(max(0, covers_until - ${over("invoice.lines", "max(value ->> 'periodStart')")}) / 1000, 0), 1000000))`;

/** The end of the time that a line gives back. A negative line is a charge, which may be for a new period. */
const GIVEN_UNTIL = "iif(value ->> 'amountCents' > 0, value ->> 'periodEnd', null)";

/**
 * Credit notes for the unused time of one period, whose customer still has a balance to spend. A part of a credit that
 * was split over invoices does not say which time it gives back, and is left out.
 */
const UNUSED_TIME = sql`select id, number, invoice_id, subscription_id, total_cents, balance_cents,
    -${over("lines", "sum(min(0, value ->> 'amountCents'))")} as cost,
    ${over("lines", "min(iif(value ->> 'amountCents' > 0, value ->> 'periodStart', null))")} as since,
    ${over("lines", `iif(count(distinct ${GIVEN_UNTIL}) = 1, max(${GIVEN_UNTIL}), 0)`)} as until
  from ${NOTES_IN_PAGE} and reason = 'proration' and balance_cents > 0 and lines ->> '$[0].kind' is not 'credit' and exists (select 1 from ${balances}
    where merchant_id = ${MERCHANT} and customer_id = note.customer_id and currency = note.currency and cents > 0)`;

/**
 * The credit note of a change shows, as negative lines, what the new terms cost. That cost and the credit must
 * both come out of what the period's invoices held for the remaining time. If they exceed it after money has
 * gone back, then balance was made out of nothing.
 */
export const creditIsFunded: AuditQuery = auditQuery(
  "creditNote",
  sql`select id, total_cents, cost,
      (select cast(total(iif(status = 'void', 0, total_cents - ${creditedBefore("true")}) * ${SHARE}) / 1000000 as integer)
        from ${EARLIER_INVOICES} and invoice.id >= first_id) as behind,
      exists (select 1 from ${EARLIER_INVOICES} and invoice.id >= first_id
        and (status = 'void' or ${creditedBefore("earlier.reason in ('refund', 'adjustment')")} > 0)) as returned
    from (select *, min(invoice_id,
        (select min(id) from ${EARLIER_INVOICES} and reason <> 'change' and covers_until = note.until)) as first_id
      from (${UNUSED_TIME}) as note) as note
    where first_id is not null`,
  [
    {
      check: "credit_is_funded",
      // Each line is rounded by itself.
      broken: "returned and behind + 5 < cost + total_cents",
      message:
        "It credits {total_cents}, but only {behind} stood behind the time, and the new terms cost {cost}",
    },
  ],
);
