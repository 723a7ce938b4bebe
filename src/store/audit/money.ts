import { type SQL, sql } from "drizzle-orm";
import { balances, balanceTransactions, customers } from "../schema/customers";
import { creditNotes, invoices } from "../schema/invoices";
import { disputes, payments, refunds } from "../schema/payments";
import { MERCHANT } from "../sql/statements";
import { INVOICES_IN_PAGE, NOTES_IN_PAGE } from "./documents";
import { type AuditQuery, agrees, auditQuery, inRange } from "./query";

const PAYMENTS = sql`${payments} as payment indexed by payments_by_subscription`;
const IN_PAGE = sql`payment.merchant_id = ${MERCHANT} and ${inRange("payment.subscription_id")}`;
const ITS_REFUNDS = sql`${refunds} as refund indexed by refunds_by_payment
  on refund.merchant_id = ${MERCHANT} and refund.payment_id = payment.id`;

/** Stray money pays no invoice: it came after its payment was given up, and only goes back. */
const RECEIVED = sql`payment.status = 'succeeded' and not payment.stray`;

/** The part of a refund that the customer owes back, and the part that corrects the invoice. */
const EXCESS = sql`coalesce(refund.excess_cents, 0)`;
const CREDITED = sql`refund.amount_cents - ${EXCESS}`;

/** What each invoice owes, and has been credited, follows from its payments, credit notes and refunds. */
export const invoicesReconcile: AuditQuery = auditQuery(
  "invoice",
  sql`select id, max(status) as status, sum(due) as due, sum(credited) as credited, sum(received) as received,
      iif(max(status) = 'void', 0, sum(owed)) as owed, sum(credits) as credits,
      sum(promised) as promised, sum(sent) as sent, sum(bounced) as bounced
    from (
      select id, status, amount_due_cents as due, credited_cents as credited, 
        total_cents + coalesce(carried_in_cents, 0) - coalesce(carried_out_cents, 0) - balance_applied_cents as owed,
        0 as received, 0 as credits, 0 as promised, 0 as sent, 0 as bounced from ${INVOICES_IN_PAGE}
      union all select invoice_id, null, 0, 0, -applied_cents, 0, total_cents, refunded_cents, 0, 0 from ${NOTES_IN_PAGE}
      union all select invoice_id, null, 0, 0, surplus_cents + charged_back_cents - amount_cents, amount_cents, 0, 0, 0, 0
        from ${PAYMENTS} where ${IN_PAGE} and ${RECEIVED} and invoice_id is not null
      union all select payment.invoice_id, null, 0, 0, iif(refund.status in ('succeeded', 'failed'), ${EXCESS}, 0), 0,
          iif(refund.status in ('succeeded', 'failed'), 0, ${CREDITED}), 0,
          iif(refund.status = 'succeeded', ${CREDITED}, 0), iif(refund.status = 'failed', ${CREDITED}, 0)
        from ${PAYMENTS} cross join ${ITS_REFUNDS} where ${IN_PAGE} and ${RECEIVED})
    group by id`,
  [
    agrees("invoice_reconciles", "The amount due", "due", "its payments and credits", "owed"),
    agrees(
      "invoice_reconciles",
      "The amount credited",
      "credited",
      "its credit notes and refunds",
      "credits",
    ),
    {
      check: "invoice_reconciles",
      broken: "(status in ('paid', 'void')) is not (due = 0)",
      message: "It is {status} with {due} due",
    },
    {
      check: "invoice_reconciles",
      broken: "status = 'void' and received > 0",
      message: "It is void, but {received} was paid for it",
    },
    {
      check: "invoice_reconciles",
      // A refund can fail after it has succeeded, and its credit note then stands.
      broken: "promised not between sent and sent + bounced",
      message: "Its credit notes say that {promised} was refunded, and its refunds say {sent}",
    },
  ],
);

/** A call that should long since have had an answer. A mandate takes days, so its charge counts once it has stalled. */
function unanswered(transaction: "payment" | "refund"): SQL {
  const it = sql.raw(transaction);
  const expected = sql.raw(transaction === "payment" ? "payment.awaits_mandate is 1" : "false");
  return sql`(${it}.status in ('pending', 'unknown') and ${it}.keyed_at <= ${sql.placeholder("sentBy")} and not (${expected})
    or ${it}.stalled_at is not null and ${it}.status not in ('succeeded', 'failed', 'canceled'))`;
}

/** Each payment agrees with its refunds and its invoice, and none of them waits for an answer for long. */
export const paymentsReconcile: AuditQuery = auditQuery(
  "payment",
  sql`select payment.id, payment.status, payment.stray, payment.amount_cents as amount, payment.refunded_cents as refunded,
      payment.charged_back_cents as charged_back, payment.surplus_cents as surplus,
      iif(payment.disputed, (select min(payment.amount_cents, coalesce(sum(amount_cents - coalesce(reinstated_cents, 0)), 0)) from ${disputes}
        where merchant_id = ${MERCHANT} and payment_id = payment.id and withdrawn_at is not null and reinstated_at is null), 0) as withdrawn,
      coalesce(sum(refund.amount_cents) filter (where refund.status <> 'failed'), 0) as refunds,
      coalesce(sum(refund.amount_cents) filter (where refund.status = 'failed' and not payment.stray), 0) as bounced,
      ${RECEIVED} and not exists (select 1 from ${invoices} where id = payment.invoice_id
        and (subscription_id, customer_id, currency) = (payment.subscription_id, payment.customer_id, payment.currency)) as astray,
      ${unanswered("payment")} as stuck, max(${unanswered("refund")}) as refund_stuck
    from ${PAYMENTS} left join ${ITS_REFUNDS} where ${IN_PAGE} group by payment.subscription_id, payment.id`,
  [
    {
      check: "payment_reconciles",
      broken: "refunded not between refunds and refunds + bounced",
      message: "The amount refunded is {refunded}, but by its refunds it should be {refunds}",
    },
    {
      check: "payment_reconciles",
      broken: "status <> 'succeeded' and (refunded <> 0 or charged_back <> 0 or surplus <> 0)",
      message: "It is {status}, but its money has been passed on",
    },
    agrees("payment_reconciles", "The amount charged back", "charged_back", "its disputes", "withdrawn"),
    {
      check: "payment_reconciles",
      broken: "astray",
      message: "It succeeded, but pays no invoice of its customer in its currency",
    },
    {
      check: "payment_reconciles",
      broken: "stray and refunded + charged_back < amount",
      message: "It came after it had been given up, and only {refunded} of {amount} has gone back",
    },
    {
      check: "stuck_payment",
      broken: "stuck",
      message: "The gateway has given no result, and it is still {status}",
    },
    {
      check: "stuck_payment",
      broken: "refund_stuck",
      message: "The gateway has not answered about its refund",
    },
  ],
);

const CUSTOMERS_INVOICES = sql`${invoices} as invoice indexed by invoices_by_customer
  where invoice.merchant_id = ${MERCHANT} and ${inRange("invoice.customer_id")}`;

/** Payments have no index by customer, so they are reached through the subscriptions that were invoiced. */
const CUSTOMERS_PAYMENTS = sql`payment.merchant_id = ${MERCHANT} and payment.subscription_id in invoiced
  and ${inRange("payment.customer_id")} and ${RECEIVED}`;

/**
 * Each balance is the sum of its transactions. It is also what credit notes, surplus payments, refunds that
 * bounced and payments that verified a bank account put in, less what invoices drew.
 * A void invoice has given back all that it drew, the part that its credit notes gave back included.
 */
export const balancesReconcile: AuditQuery = auditQuery(
  "customer",
  sql`with invoiced as materialized (select distinct subscription_id from ${CUSTOMERS_INVOICES})
    select id, currency, sum(stored) as stored, sum(moved) as moved, sum(recorded) as recorded from (
      select customer_id as id, currency, cents as stored,
          (select coalesce(sum(amount_cents), 0) from ${balanceTransactions} where merchant_id = ${MERCHANT}
            and customer_id = balance.customer_id and currency = balance.currency and reason = 'verification') as moved,
          (select coalesce(sum(amount_cents), 0) from ${balanceTransactions} where merchant_id = ${MERCHANT}
            and customer_id = balance.customer_id and currency = balance.currency) as recorded
        from ${balances} as balance where merchant_id = ${MERCHANT} and ${inRange("customer_id")}
      union all select customer_id, currency, 0, -balance_applied_cents, 0 from ${CUSTOMERS_INVOICES}
        and balance_applied_cents <> 0 and status <> 'void'
      union all select customer_id, currency, 0, balance_cents + refunded_cents, 0
        from ${creditNotes} as note indexed by credit_notes_by_customer
        where merchant_id = ${MERCHANT} and ${inRange("customer_id")}
          and (select status from ${invoices} where id = note.invoice_id) <> 'void'
      union all select customer_id, currency, 0, surplus_cents, 0
        from ${PAYMENTS} where ${CUSTOMERS_PAYMENTS} and surplus_cents <> 0
      union all select payment.customer_id, payment.currency, 0, ${EXCESS} - iif(refund.status = 'succeeded', refund.amount_cents, 0), 0
        from ${PAYMENTS} cross join ${ITS_REFUNDS} where ${CUSTOMERS_PAYMENTS} and refund.status in ('succeeded', 'failed'))
    group by id, currency`,
  [
    agrees("balance_reconciles", "The {currency} balance", "stored", "the ledger", "moved"),
    {
      ...agrees("balance_reconciles", "The {currency} balance", "stored", "its transactions", "recorded"),
      broken: "stored is moved and stored is not recorded",
    },
  ],
);

/** What a customer has carried forward is what their invoices left over, less what later ones took over. */
export const carriedReconciles: AuditQuery = auditQuery(
  "customer",
  sql`select id, currency, sum(stored) as stored, sum(moved) as moved from (
      select customer.id, entry.key as currency, entry.value as stored, 0 as moved
        from ${customers} as customer indexed by customers_by_merchant, json_each(customer.carried) as entry
        where merchant_id = ${MERCHANT} and ${inRange("customer.id")}
      union all select customer_id, currency, 0, coalesce(carried_out_cents, 0) - coalesce(carried_in_cents, 0)
        from ${CUSTOMERS_INVOICES} and coalesce(carried_in_cents, carried_out_cents) is not null and status <> 'void')
    group by id, currency`,
  [
    agrees(
      "balance_reconciles",
      "The {currency} amount carried forward",
      "stored",
      "their invoices",
      "moved",
    ),
  ],
);
