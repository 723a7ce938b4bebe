import { sql } from "drizzle-orm";
import { invoices } from "../schema/invoices";
import { versions } from "../schema/subscriptions";
import type { usageTotals } from "../schema/usage";
import { compile, listNamed, MERCHANT, type Row } from "../sql/statements";
import type { Store } from "../store";
import type { OldBills } from "./format-1-documents";

const selectCoupons = compile<{ ids: string }>(
  () => sql`select id, (select terms ->> 'coupon' from ${versions} as version
      where version.merchant_id = ${MERCHANT} and version.subscription_id = invoice.subscription_id
        and version.created_at < invoice.issued_at order by version.number desc limit 1)
    from ${invoices} as invoice where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}`,
);

/** Format 1 did not record the coupon that usage was billed with, so it is read from the version of that time. */
export async function findOldCoupons(
  store: Store,
  totals: Row<typeof usageTotals>[],
): Promise<OldBills["coupons"]> {
  const ids = totals.flatMap(({ terms, invoiceId }) => (terms ? [] : (invoiceId ?? [])));
  if (ids.length === 0) return new Map();
  const rows = await selectCoupons(store, { ids: JSON.stringify(ids) }).raw<[number, string | null]>();
  return new Map(rows.map(([id, coupon]) => [id, coupon === null ? null : JSON.parse(coupon)]));
}
