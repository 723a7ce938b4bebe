import { sql } from "drizzle-orm";
import { check, index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { GatewayCheckoutSession } from "../../billing/model/payment";
import { GATEWAYS, PAYMENT_STATUSES } from "../../billing/model/payment";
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
