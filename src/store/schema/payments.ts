import { sql } from "drizzle-orm";
import { check, index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { DISPUTE_STATUSES, DISPUTE_TYPES } from "../../billing/model/dispute";
import type { GatewayCheckoutSession } from "../../billing/model/payment";
import { PAYMENT_STATUSES, type REQUEST_FORMAT } from "../../billing/model/payment";
import { GATEWAYS } from "../../billing/model/payment-method";
import { billingColumns, invoices } from "./invoices";

const transaction = {
  ...billingColumns,
  invoiceId: integer().references(() => invoices.id),
  gateway: text({ enum: GATEWAYS }).notNull(),
  amountCents: integer().notNull(),
  status: text({ enum: PAYMENT_STATUSES }).notNull(),
  reference: text(),
  message: text(),
  attempts: integer().notNull(),
  keyedAt: integer().notNull(),
  requestFormat: integer().$type<typeof REQUEST_FORMAT>(),
  stalledAt: integer(),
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
    tryNumber: integer(),
    failureCode: text(),
    internalMessage: integer({ mode: "boolean" }),
    awaitsMandate: integer({ mode: "boolean" }),
    surplusCents: integer().notNull(),
    stray: integer({ mode: "boolean" }).notNull(),
    refundedCents: integer().notNull(),
    chargedBackCents: integer().notNull(),
    disputed: integer({ mode: "boolean" }),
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
    external: integer({ mode: "boolean" }),
    excessCents: integer(),
    promised: integer({ mode: "boolean" }),
  },
  (table) => [
    index("refunds_by_merchant").on(table.merchantId),
    index("refunds_by_payment").on(table.merchantId, table.paymentId),
  ],
);

export const disputes = sqliteTable(
  "disputes",
  {
    ...billingColumns,
    invoiceId: integer(),
    paymentId: integer()
      .notNull()
      .references(() => payments.id),
    gateway: text({ enum: GATEWAYS }).notNull(),
    reference: text(),
    type: text({ enum: DISPUTE_TYPES }).notNull(),
    reason: text().notNull(),
    status: text({ enum: DISPUTE_STATUSES }).notNull(),
    amountCents: integer().notNull(),
    blocksMethod: integer({ mode: "boolean" }).notNull(),
    withdrawnAt: integer(),
    reinstatedAt: integer(),
    reinstatedCents: integer(),
    createdAt: integer().notNull(),
    updatedAt: integer().notNull(),
  },
  (table) => [
    index("disputes_by_merchant").on(table.merchantId),
    index("disputes_by_payment").on(table.merchantId, table.paymentId),
    index("disputes_by_customer").on(table.merchantId, table.customerId),
    index("disputes_by_status").on(table.merchantId, table.status),
  ],
);
