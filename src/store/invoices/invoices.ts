import { and, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { creditNotes, invoices } from "../schema/invoices";
import { type Filter, keyset, matching, type Page, type PageRequest, pageOf } from "../sql/records";
import type { Row } from "../sql/statements";
import { compile, MERCHANT } from "../sql/statements";
import type { Store } from "../store";

export type InvoiceRecord = Row<typeof invoices>;
export type CreditNoteRecord = Row<typeof creditNotes>;

/** A page of invoices, in order of number. The cursor is a number too. */
export async function listInvoices(
  store: Store,
  page: PageRequest,
  filter: Filter<typeof invoices>,
): Promise<Page<InvoiceRecord>> {
  const { past, order } = keyset(invoices.number, page);
  // Left to itself, the planner would walk all the merchant's invoices to save sorting one subscription's.
  const where =
    filter.subscriptionId === undefined
      ? and(matching(store, invoices, filter), past)
      : sql`${invoices.id} in (select id from ${invoices} indexed by invoices_once_per_renewal where ${and(matching(store, invoices, filter), past)})`;
  const rows = await store.db
    .select()
    .from(invoices)
    .where(where)
    .orderBy(order)
    .limit(page.limit + 1);
  return pageOf(rows, page.limit, ({ number }) => number);
}

/** A page of credit notes, in order of number. */
export async function listCreditNotes(
  store: Store,
  page: PageRequest,
  filter: Filter<typeof creditNotes>,
): Promise<Page<CreditNoteRecord>> {
  const { past, order } = keyset(creditNotes.number, page);
  const rows = await store.db
    .select()
    .from(creditNotes)
    .where(and(matching(store, creditNotes, filter), past))
    .orderBy(order)
    .limit(page.limit + 1);
  return pageOf(rows, page.limit, ({ number }) => number);
}

const selectArrears = compile<{ customerId: number; now: Time }>(
  () => sql`select 1 as owes from ${invoices} indexed by invoices_by_customer
    where merchant_id = ${MERCHANT} and customer_id = ${sql.placeholder("customerId")} and (status = 'uncollectible'
      or status = 'open' and coalesce(dunning ->> 'overdue', due_at <= ${sql.placeholder("now")})) limit 1`,
);

/** Whether any of the customer's invoices is overdue or written off. */
export async function isInArrears(store: Store, customerId: number, now: Time): Promise<boolean> {
  return (await selectArrears(store, { customerId, now }).first()) !== null;
}
