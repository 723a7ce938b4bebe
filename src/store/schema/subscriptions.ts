import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { type BillingEvent, EVENT_TYPES } from "../../billing/model/event";
import { type Actor, STATUSES, type Terms, type Version } from "../../billing/model/subscription";
import type { StoredSubscription } from "../subscriptions/stored-state";
import { owned } from "./columns";
import { customers } from "./customers";

/** `state` is the subscription. The columns after it repeat the parts that queries filter and sort by. */
export const subscriptions = sqliteTable(
  "subscriptions",
  {
    ...owned,
    /** A commit that was decided on an older revision writes null here, which aborts its batch. */
    revision: integer().notNull(),
    /** Random. By it a commit whose reply was lost can tell that it was written. */
    commitId: integer(),
    /** When the billing run is next needed, by the merchant's clock. */
    dueAt: integer(),
    /** The real time until which the run leaves it alone, because it is claimed, backing off or parked. Otherwise 0. */
    heldUntil: integer().notNull(),
    /** Why the run parked it, and how many times in a row. */
    setAsideReason: text(),
    setAsideCount: integer().notNull(),
    /** The invoices, payments and refunds that its next decision needs. */
    workingSet: text({ mode: "json" }).$type<number[]>().notNull(),
    renewsAt: integer().notNull(),
    paidUntil: integer(),
    updatedAt: integer().notNull(),

    customerId: integer()
      .notNull()
      .references(() => customers.id),
    status: text({ enum: STATUSES }).notNull(),
    planId: integer(),
    priceId: integer(),
    paymentMethodId: integer(),
    brand: text(),
    paymentPlan: integer({ mode: "boolean" }).notNull(),
    /** Whether the pledges API lists it. */
    pledgeLike: integer({ mode: "boolean" }).notNull(),
    /** Whether the calendar is to renew it at `renewsAt`. */
    willRenew: integer({ mode: "boolean" }).notNull(),
    hadTrial: integer({ mode: "boolean" }).notNull(),
    purchaseToken: text(),
    importId: text(),
    startedAt: integer().notNull(),
    canceledAt: integer(),
    failedAt: integer(),
    /** `paidUntil` while it is not in good standing, and so untouched by a plain renewal. */
    lapsesAt: integer(),
    endedAt: integer(),
    deletedAt: integer(),
    createdAt: integer().notNull(),

    // Last, so that reading the other columns never has to walk an overflow page.
    state: text({ mode: "json" }).$type<StoredSubscription>().notNull(),
  },
  (table) => [
    index("subscriptions_due")
      .on(table.merchantId, table.heldUntil, table.dueAt)
      .where(sql`due_at is not null`),
    index("subscriptions_by_merchant").on(table.merchantId),
    index("subscriptions_by_customer").on(table.merchantId, table.customerId),
    index("subscriptions_by_status").on(table.merchantId, table.status),
    index("subscriptions_pledge_like").on(table.merchantId).where(sql`pledge_like`),
    index("subscriptions_listed").on(table.merchantId).where(sql`deleted_at is null`),
    index("subscriptions_by_brand").on(table.merchantId, table.brand).where(sql`brand is not null`),
    index("subscriptions_canceled")
      .on(table.merchantId, table.canceledAt)
      .where(sql`canceled_at is not null`),
    index("subscriptions_failed").on(table.merchantId, table.failedAt).where(sql`failed_at is not null`),
    index("subscriptions_lapsing").on(table.merchantId, table.lapsesAt).where(sql`lapses_at is not null`),
    uniqueIndex("subscriptions_by_token").on(table.purchaseToken).where(sql`purchase_token is not null`),
    uniqueIndex("subscriptions_by_import")
      .on(table.merchantId, table.importId)
      .where(sql`import_id is not null`),
  ],
);

/** Running counts, so that a list's total costs the same however long the list is. */
export const subscriptionCounts = sqliteTable(
  "subscription_counts",
  {
    merchantId: integer().notNull(),
    /** Empty for none. */
    brand: text().notNull(),
    deleted: integer({ mode: "boolean" }).notNull(),
    count: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.brand, table.deleted] })],
);

export const versions = sqliteTable(
  "versions",
  {
    merchantId: integer().notNull(),
    subscriptionId: integer()
      .notNull()
      .references(() => subscriptions.id),
    number: integer().notNull(),
    terms: text({ mode: "json" }).$type<Terms>().notNull(),
    reason: text().$type<Version["reason"]>().notNull(),
    actor: text({ mode: "json" }).$type<Actor>().notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.subscriptionId, table.number] })],
);

/** SQLite numbers events as they are committed, so a reader that follows ids misses none. */
export const events = sqliteTable(
  "events",
  {
    ...owned,
    type: text({ enum: EVENT_TYPES }).notNull(),
    subscriptionId: integer().notNull(),
    data: text({ mode: "json" }).$type<BillingEvent["data"]>().notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("events_by_merchant").on(table.merchantId),
    index("events_by_type").on(table.merchantId, table.type),
    // Invoices and payments have tables of their own, so a renewal writes nothing here.
    index("events_by_subscription")
      .on(table.merchantId, table.subscriptionId)
      .where(sql`type like 'subscription.%'`),
  ],
);
