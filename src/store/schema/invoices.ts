import { sql } from "drizzle-orm";
import { check, index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import {
  type CreditNote,
  type Dunning,
  INVOICE_STATUSES,
  type Invoice,
  type Line,
  type Party,
  type TaxLine,
} from "../../billing/model/invoice";
import { GATEWAYS, type GatewayCheckoutSession, PAYMENT_STATUSES } from "../../billing/model/payment";
import { owned } from "./columns";
import { subscriptions } from "./subscriptions";

const entry = {
  ...owned,
  subscriptionId: integer()
    .notNull()
    .references(() => subscriptions.id),
  customerId: integer().notNull(),
  currency: text().notNull(),
};

const document = {
  ...entry,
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
    amountDueCents: integer().notNull(),
    creditedCents: integer().notNull(),
    paidAt: integer(),
    dunning: text({ mode: "json" }).$type<Dunning>(),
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

const transaction = {
  ...entry,
  invoiceId: integer().references(() => invoices.id),
  gateway: text({ enum: GATEWAYS }).notNull(),
  amountCents: integer().notNull(),
  status: text({ enum: PAYMENT_STATUSES }).notNull(),
  reference: text(),
  message: text(),
  attempts: integer().notNull(),
  keyedAt: integer().notNull(),
  checkAt: integer(),
  createdAt: integer().notNull(),
  updatedAt: integer().notNull(),
};

export const payments = sqliteTable(
  "payments",
  {
    ...transaction,
    methodId: integer(),
    token: text(),
    payer: text(),
    page: text({ mode: "json" }).$type<GatewayCheckoutSession>(),
    failureCode: text(),
    surplusCents: integer().notNull(),
    stray: integer({ mode: "boolean" }).notNull(),
    refundedCents: integer().notNull(),
    chargedBackCents: integer().notNull(),
    campaignId: integer(),
  },
  (table) => [
    index("payments_by_merchant").on(table.merchantId),
    index("payments_by_subscription").on(table.merchantId, table.subscriptionId),
    index("payments_by_status").on(table.merchantId, table.status),
    uniqueIndex("payments_one_unsettled")
      .on(table.invoiceId)
      .where(sql`status not in ('succeeded', 'failed', 'canceled')`),
    check("payment_not_overrefunded", sql`refunded_cents between 0 and amount_cents`),
  ],
);

export const refunds = sqliteTable(
  "refunds",
  {
    ...transaction,
    paymentId: integer()
      .notNull()
      .references(() => payments.id),
    paymentReference: text(),
    reason: text(),
  },
  (table) => [
    index("refunds_by_merchant").on(table.merchantId),
    index("refunds_by_payment").on(table.merchantId, table.paymentId),
  ],
);
