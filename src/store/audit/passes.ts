import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { customers } from "../schema/customers";
import { creditNotes, invoices } from "../schema/invoices";
import { subscriptions } from "../schema/subscriptions";
import { compile, MERCHANT } from "../sql/statements";
import type { Store } from "../store";
import { creditIsFunded } from "./credit";
import { creditNoteNumbers, invoiceNumbers, periods, totals } from "./documents";
import { gatewaysReconcile } from "./gateways";
import { balancesReconcile, carriedReconciles, invoicesReconcile, paymentsReconcile } from "./money";
import { AFTER, type AuditQuery } from "./query";
import { counts, mrrShares, schedule } from "./subscriptions";

/** The end of a pass's last page, which takes every record that is left. */
export const LAST_ID: number = Number.MAX_SAFE_INTEGER;

/** One pass of the audit over one kind of record. */
export type AuditPass = {
  queries: AuditQuery[];
  /** Where the page after `after` ends, if it is to hold about `size` records. */
  pageEnd(store: Store, after: number, size: number): Promise<number>;
};

/** The key of the record that lies `times` pages on. */
function ahead(table: SQLiteTable, key: string, times: number): SQL {
  const column = sql.raw(key);
  return sql`coalesce((select ${column} from ${table} where merchant_id = ${MERCHANT} and ${column} > ${AFTER}
    order by ${column} limit 1 offset ${sql.placeholder("size")} * ${times} - 1), ${LAST_ID})`;
}

/** A page ends at the first of its `limits`, so that long histories make for short pages. */
function auditPass(limits: SQL[], queries: AuditQuery[]): AuditPass {
  const select = compile<{ after: number; size: number }>(
    () => sql`select min(${LAST_ID}, ${sql.join(limits, sql`, `)}) as until`,
  );
  return {
    queries,
    pageEnd: async (store, after, size) =>
      (await select(store, { after, size }).first<number>("until")) ?? LAST_ID,
  };
}

/** The pass on which the entries of MRR are added up too. */
export const BY_CUSTOMER: AuditPass = auditPass(
  [ahead(customers, "id", 1), ahead(invoices, "customer_id", 3)],
  [balancesReconcile, carriedReconciles, mrrShares],
);

/** The whole audit, in order. */
export const AUDIT_PASSES: AuditPass[] = [
  auditPass(
    [ahead(subscriptions, "id", 1), ahead(invoices, "subscription_id", 3)],
    [periods, ...totals, invoicesReconcile, paymentsReconcile, creditIsFunded, schedule],
  ),
  BY_CUSTOMER,
  auditPass([ahead(invoices, "number", 25)], [invoiceNumbers]),
  auditPass([ahead(creditNotes, "number", 25)], [creditNoteNumbers]),
  { queries: [counts, gatewaysReconcile], pageEnd: async () => LAST_ID },
];
