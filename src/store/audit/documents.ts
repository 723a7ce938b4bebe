import { type SQL, sql } from "drizzle-orm";
import type { Series } from "../invoices/numbers";
import { SERIES } from "../invoices/numbers";
import { creditNotes, invoices, numberGaps } from "../schema/invoices";
import { events, versions } from "../schema/subscriptions";
import { MERCHANT } from "../sql/statements";
import { AFTER, type AuditQuery, agrees, auditQuery, inRange } from "./query";

/** The invoices of a page of subscriptions. */
export const INVOICES_IN_PAGE: SQL = sql`${invoices} as invoice indexed by invoices_once_per_renewal
  where invoice.merchant_id = ${MERCHANT} and ${inRange("invoice.subscription_id")}`;

/** The credit notes of a page of subscriptions. */
export const NOTES_IN_PAGE: SQL = sql`${creditNotes} as note indexed by credit_notes_by_subscription
  where note.merchant_id = ${MERCHANT} and ${inRange("note.subscription_id")}`;

/** An aggregate over a JSON list. A list that is not JSON counts as empty, and so fails to add up. */
export function over(list: string, aggregate: string): SQL {
  return sql.raw(
    `(select coalesce(${aggregate}, 0) from json_each(iif(json_valid(${list}), ${list}, '[]')))`,
  );
}

const PARTS = sql`id, subtotal_cents, discount_cents, tax_cents, total_cents,
  ${over("lines", "sum(value ->> 'amountCents')")} as line_amounts,
  ${over("lines", "sum(value ->> 'discountCents')")} as line_discounts,
  ${over("taxes", "sum(value ->> 'taxCents')")} as tax_lines,
  subtotal_cents - discount_cents + ${over("taxes", "sum(iif(value ->> 'included', 0, value ->> 'taxCents'))")} as parts`;

const ADDS_UP = [
  agrees("totals", "The subtotal", "subtotal_cents", "its lines", "line_amounts"),
  agrees("totals", "The discount", "discount_cents", "its lines", "line_discounts"),
  agrees("totals", "The tax", "tax_cents", "its rates", "tax_lines"),
  agrees("totals", "The total", "total_cents", "its subtotal, discount and tax", "parts"),
];

/** Each invoice's and credit note's totals equal their parts. */
export const totals: AuditQuery[] = [
  auditQuery("invoice", sql`select ${PARTS} from ${INVOICES_IN_PAGE}`, ADDS_UP),
  auditQuery(
    "creditNote",
    sql`select ${PARTS}, applied_cents + balance_cents + refunded_cents as given from ${NOTES_IN_PAGE}`,
    [...ADDS_UP, agrees("totals", "The total", "total_cents", "where its money went", "given")],
  ),
];

/** A pause, a new date or a change of plan leaves an event, and a renewal that came to a credit leaves a note. */
const CALENDAR_MOVED = sql`exists (select 1 from ${events} indexed by events_by_subscription
    where merchant_id = ${MERCHANT} and subscription_id = billed.subscription_id and type like 'subscription.%'
      and type = 'subscription.updated' and created_at between billed.previous_issued_at and billed.issued_at)
  or exists (select 1 from ${creditNotes} indexed by credit_notes_by_subscription
    where merchant_id = ${MERCHANT} and subscription_id = billed.subscription_id and reason = 'usage'
      and issued_at between billed.previous_issued_at and billed.issued_at)`;

/** An item that was added after a period was paid ahead is rightly billed for that same period. */
const TERMS_CHANGED = sql`exists (select 1 from ${versions}
  where merchant_id = ${MERCHANT} and subscription_id = billed.subscription_id and number > 1 and created_at between
    (select issued_at from ${invoices} where merchant_id = ${MERCHANT} and number = billed.twin and reason = 'advance')
    and billed.issued_at)`;

/**
 * No renewal bills a period that an earlier invoice still stands for, and each starts where the one before it
 * ended. Usage is billed in arrears, so an invoice's own period is that of the latest of its lines, up to the
 * end of the plan's. In format 1 it ran to the end of the longest add-on's.
 * An invoice for usage alone covers no period, and the unique index on its boundary keeps it single.
 */
export const periods: AuditQuery = auditQuery(
  "invoice",
  sql`select id, iif(twin is null or ${TERMS_CHANGED}, null, twin) as twin, previous_number,
      iif(previous_end <> period_start and not (follows_format_1 and previous_end > period_start),
        not (${CALENDAR_MOVED}), 0) as out_of_step
    from (select id, subscription_id, reason, issued_at, period_start,
        iif(status = 'void', null, min(number) filter (where status <> 'void' and credited_cents = 0) over same_period) as twin,
        lag(iif(status = 'void', null, period_end)) over in_turn as previous_end,
        lag(is_format_1) over in_turn and not is_format_1 as follows_format_1,
        lag(number) over in_turn as previous_number, lag(issued_at) over in_turn as previous_issued_at
      from (select id, subscription_id, number, reason, status, issued_at, credited_cents,
          ${over("lines", "count(value ->> 'kind')")} = 0 as is_format_1,
          min(covers_until, ${over("lines", "max(value ->> 'periodEnd')")}) as period_end,
          nullif(${over("lines", "max(value ->> 'periodStart')")}, 0) as period_start
        from ${INVOICES_IN_PAGE} and covers_until is not null)
      window in_turn as (partition by subscription_id order by number),
        same_period as (partition by subscription_id, period_start, period_end order by number
          rows between unbounded preceding and 1 preceding)) as billed
    where reason in ('renewal', 'advance') and (twin is not null or previous_end <> period_start)`,
  [
    {
      check: "one_invoice_per_period",
      broken: "twin is not null",
      message: "It bills the same period as invoice number {twin}",
    },
    {
      check: "one_invoice_per_period",
      broken: "twin is null and out_of_step",
      message: "Its period does not start where that of invoice number {previous_number} ends",
    },
  ],
);

function numbersOf(kind: Series): AuditQuery {
  return auditQuery(
    kind,
    sql`select id, number, previous + 1 + iif(number = previous + 1, 0, (select coalesce(sum(last - first + 1), 0) from ${numberGaps}
        where merchant_id = ${MERCHANT} and series = ${kind} and last > previous and last < number)) as expected
      from (select id, number, lag(number, 1, ${AFTER}) over (order by number) as previous
        from ${SERIES[kind]} where merchant_id = ${MERCHANT} and ${inRange("number")})`,
    [agrees("gapless_numbers", "The number", "number", "the one before it", "expected")],
  );
}

/** Numbers run from 1 with no gap that is not recorded. Their pages are ranges of numbers. */
export const invoiceNumbers: AuditQuery = numbersOf("invoice");
export const creditNoteNumbers: AuditQuery = numbersOf("creditNote");
