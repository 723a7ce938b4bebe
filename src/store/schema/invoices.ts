import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { Undo } from "../../billing/model/invoice";
import {
  type CreditNote,
  type Dunning,
  INVOICE_STATUSES,
  type Invoice,
  type Line,
  type Party,
  type TaxLine,
} from "../../billing/model/invoice";
import { owned } from "./columns";
import { subscriptions } from "./subscriptions";

/** The columns that invoices, credit notes, payments and refunds share. */
export const billingColumns = {
  ...owned,
  subscriptionId: integer()
    .notNull()
    .references(() => subscriptions.id),
  customerId: integer().notNull(),
  currency: text().notNull(),
};

const document = {
  ...billingColumns,
  number: integer().notNull(),
  issuedAt: integer().notNull(),
  subtotalCents: integer().notNull(),
  discountCents: integer().notNull(),
  taxCents: integer().notNull(),
  totalCents: integer().notNull(),
  lines: text({ mode: "json" }).$type<Line[]>().notNull(),
  taxes: text({ mode: "json" }).$type<TaxLine[]>().notNull(),
  seller: text({ mode: "json" }).$type<Invoice["seller"]>().notNull(),
  buyer: text({ mode: "json" }).$type<Party>().notNull(),
};

export const invoices = sqliteTable(
  "invoices",
  {
    ...document,
    reason: text().$type<Invoice["reason"]>().notNull(),
    boundary: integer(),
    coversUntil: integer(),
    dueAt: integer().notNull(),
    status: text({ enum: INVOICE_STATUSES }).notNull(),
    balanceAppliedCents: integer().notNull(),
    carriedInCents: integer(),
    carriedOutCents: integer(),
    amountDueCents: integer().notNull(),
    creditedCents: integer().notNull(),
    paidAt: integer(),
    dunning: text({ mode: "json" }).$type<Dunning>(),
    undo: text({ mode: "json" }).$type<Undo>(),
    forfeit: text({ mode: "json" }).$type<Invoice["forfeit"]>(),
  },
  (table) => [
    uniqueIndex("invoices_by_number").on(table.merchantId, table.number),
    uniqueIndex("invoices_once_per_renewal").on(table.merchantId, table.subscriptionId, table.boundary),
    index("invoices_by_customer").on(table.merchantId, table.customerId, table.number),
    index("invoices_by_status").on(table.merchantId, table.status, table.number),
    check("invoice_not_overpaid", sql`amount_due_cents >= 0 and credited_cents between 0 and total_cents`),
  ],
);

export const creditNotes = sqliteTable(
  "credit_notes",
  {
    ...document,
    invoiceId: integer()
      .notNull()
      .references(() => invoices.id),
    reason: text().$type<CreditNote["reason"]>().notNull(),
    appliedCents: integer().notNull(),
    balanceCents: integer().notNull(),
    refundedCents: integer().notNull(),
  },
  (table) => [
    uniqueIndex("credit_notes_by_number").on(table.merchantId, table.number),
    index("credit_notes_by_subscription").on(table.merchantId, table.subscriptionId, table.number),
    index("credit_notes_by_customer").on(table.merchantId, table.customerId, table.number),
    index("credit_notes_by_invoice").on(table.merchantId, table.invoiceId, table.number),
  ],
);

/** Numbers that were given to documents which a restore then lost. They are not given out again. */
export const numberGaps = sqliteTable(
  "number_gaps",
  {
    merchantId: integer().notNull(),
    series: text({ enum: ["invoice", "creditNote"] }).notNull(),
    first: integer().notNull(),
    last: integer().notNull(),
    /** The real time at which the loss was noticed. */
    createdAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.series, table.last] })],
);
