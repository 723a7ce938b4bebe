import { sql } from "drizzle-orm";
import type { Credited, Invoice } from "../../billing/model/invoice";
import { creditNotes } from "../schema/invoices";
import { compile, listNamed, MERCHANT } from "../sql/statements";
import type { Store } from "../store";

const NOTES = sql`${creditNotes} as note indexed by credit_notes_by_invoice`;
const WANTED = sql`note.merchant_id = ${MERCHANT} and invoice_id in ${listNamed("ids")}`;

/** One row for each reason's total, and one for each of its taxes. So the rows do not grow with the credit notes. */
const selectCredited = compile<{ ids: string }>(
  () => sql`select invoice_id as invoiceId, reason, sum(total_cents) as totalCents, sum(balance_cents) as balanceCents, '[]' as taxes
      from ${NOTES} where ${WANTED} group by 1, 2
    union all select invoice_id, reason, 0, 0, json_array(json_set(tax.value,
        '$.baseCents', sum(tax.value ->> 'baseCents'), '$.taxCents', sum(tax.value ->> 'taxCents')))
      from ${NOTES} cross join json_each(note.taxes) as tax where ${WANTED}
      group by 1, 2, tax.value ->> 'name', tax.value ->> 'percent', tax.value ->> 'included'`,
);

/** What credit notes have taken off each of these invoices. It makes no call if none has been credited. */
export async function findCredited(store: Store, wanted: Invoice[]): Promise<Map<number, Credited[]>> {
  const ids = wanted.filter(({ creditedCents }) => creditedCents > 0).map(({ id }) => id);
  if (ids.length === 0) return new Map();
  const { results } = await selectCredited(store, { ids: JSON.stringify(ids) }).all<
    Omit<Credited, "taxes"> & { taxes: string }
  >();
  return Map.groupBy(
    results.map((row) => ({ ...row, taxes: JSON.parse(row.taxes) })),
    ({ invoiceId }) => invoiceId,
  );
}
