import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { BALANCE_REASONS } from "../../billing/model/invoice";
import type { Blocks } from "../../billing/model/payment-method";
import { GATEWAYS, METHOD_TYPES } from "../../billing/model/payment-method";
import { owned } from "./columns";

export const customers = sqliteTable(
  "customers",
  {
    ...owned,
    /** Null for a checkout's guest. Not unique: two guests may give the same one. */
    email: text(),
    /** The email in lower case, which is what searches match. */
    emailKey: text(),
    name: text(),
    username: text(),
    /** The merchant's own id for the customer. */
    userId: text(),
    billingAddressLine1: text(),
    billingAddressLine2: text(),
    billingCity: text(),
    billingPostalCode: text(),
    billingRegion: text(),
    billingCountry: text(),
    taxId: text(),
    metadata: text({ mode: "json" }).$type<Record<string, unknown>>(),
    /** What is carried forward to their next invoice, in minor units by currency. */
    carried: text({ mode: "json" }).$type<Record<string, number>>(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("customers_by_merchant").on(table.merchantId),
    index("customers_by_email").on(table.merchantId, table.emailKey),
    index("customers_by_name").on(table.merchantId, sql`lower(name)`),
    uniqueIndex("customers_by_username")
      .on(table.merchantId, table.username)
      .where(sql`username is not null`),
    uniqueIndex("customers_by_user_id").on(table.merchantId, table.userId).where(sql`user_id is not null`),
  ],
);

export const paymentMethods = sqliteTable(
  "payment_methods",
  {
    ...owned,
    customerId: integer()
      .notNull()
      .references(() => customers.id),
    gateway: text({ enum: GATEWAYS }).notNull(),
    token: text().notNull(),
    payer: text(),
    label: text(),
    type: text({ enum: METHOD_TYPES }),
    expiresAt: integer(),
    blocks: text({ mode: "json" }).$type<Blocks>(),
    pendingCall: text({ enum: ["describe", "detach"] }),
    billingCountry: text(),
    billingRegion: text(),
    /** The hosted setup that it came from, which can give only one method. */
    setupId: integer(),
    /** Came with an imported subscription, and is never the default: only those that name it are charged to it. */
    dedicated: integer({ mode: "boolean" }).$type<true>(),
    removedAt: integer(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("payment_methods_by_customer").on(table.merchantId, table.customerId, table.removedAt),
    index("payment_methods_by_token").on(table.merchantId, table.token, table.customerId),
    index("payment_methods_pending").on(table.merchantId, table.gateway).where(sql`pending_call is not null`),
    uniqueIndex("payment_methods_by_setup")
      .on(table.merchantId, table.setupId)
      .where(sql`setup_id is not null`),
  ],
);

/** A request to save a payment method on a gateway's page. */
export const methodSetups = sqliteTable(
  "method_setups",
  {
    ...owned,
    customerId: integer()
      .notNull()
      .references(() => customers.id),
    /** The subscription that is to use the method. */
    subscriptionId: integer(),
    gateway: text({ enum: GATEWAYS }).notNull(),
    /** The gateway's id for the page. */
    reference: text(),
    /** Where the customer goes afterwards. */
    destination: text(),
    /** Set once the method has been saved and put to use. */
    methodId: integer(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("method_setups_unfinished")
      .on(table.merchantId, table.gateway, table.createdAt)
      .where(sql`method_id is null`),
  ],
);

export const balances = sqliteTable(
  "balances",
  {
    merchantId: integer().notNull(),
    customerId: integer()
      .notNull()
      .references(() => customers.id),
    currency: text().notNull(),
    cents: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.merchantId, table.customerId, table.currency] }),
    check("balance_not_overdrawn", sql`cents >= 0`),
  ],
);

/** Every movement of a balance, in order. Rows are only ever added. */
export const balanceTransactions = sqliteTable(
  "balance_transactions",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    merchantId: integer().notNull(),
    customerId: integer().notNull(),
    currency: text().notNull(),
    amountCents: integer().notNull(),
    endingBalanceCents: integer().notNull(),
    reason: text({ enum: BALANCE_REASONS }).notNull(),
    invoiceId: integer(),
    creditNoteId: integer(),
    paymentId: integer(),
    createdAt: integer().notNull(),
  },
  (table) => [index("balance_transactions_by_customer").on(table.merchantId, table.customerId, table.id)],
);

export const orders = sqliteTable(
  "orders",
  {
    ...owned,
    customerId: integer()
      .notNull()
      .references(() => customers.id),
    reference: text().notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("orders_by_merchant").on(table.merchantId),
    index("orders_by_customer").on(table.merchantId, table.customerId),
  ],
);
