import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { EVENT_TYPES, type EventType } from "../../billing/model/event";
import { owned } from "./columns";

const CHANNELS = ["webhook", "email"] as const;

export const DELIVERY_STATUSES = ["pending", "succeeded", "failed", "skipped"] as const;

/** Somewhere that events go: a webhook endpoint, or a live merchant's one mailer. Times here are real. */
export const destinations = sqliteTable(
  "destinations",
  {
    ...owned,
    channel: text({ enum: CHANNELS }).notNull(),
    /** Empty for the mailer, as is `secret`. */
    url: text().notNull(),
    description: text(),
    /** Null for every type. */
    types: text({ mode: "json" }).$type<EventType[]>(),
    /** Encrypted, as is the one before it, which also signs until `oldSecretUntil`. */
    secret: text().notNull(),
    oldSecret: text(),
    oldSecretUntil: integer(),
    /** The last event that has been looked at for it. */
    cursor: integer().notNull(),
    /** Why nothing is being sent to it, or null while it is enabled. */
    disabledReason: text({ enum: ["requested", "gone", "failing"] }),
    /** The first failure since its last success. */
    failingSince: integer(),
    /** The destination has asked to be sent nothing until this time. */
    restingUntil: integer().notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("destinations_by_merchant").on(table.merchantId, table.channel),
    uniqueIndex("destinations_one_mailer").on(table.merchantId).where(sql`channel = 'email'`),
  ],
);

/** One event on its way to one destination, and afterwards the log of how that went. Times here are real. */
export const deliveries = sqliteTable(
  "deliveries",
  {
    ...owned,
    /** Numbered by SQLite, which must not give the id of a pruned one out again. */
    id: integer().primaryKey({ autoIncrement: true }),
    channel: text({ enum: CHANNELS }).notNull(),
    /** Not a foreign key: the log outlives a deleted endpoint. */
    destinationId: integer().notNull(),
    eventId: integer().notNull(),
    eventType: text({ enum: EVENT_TYPES }).notNull(),
    status: text({ enum: DELIVERY_STATUSES }).notNull(),
    attempts: integer().notNull(),
    /** Null unless it is pending. */
    nextAttemptAt: integer(),
    lastAttemptAt: integer(),
    deliveredAt: integer(),
    responseStatus: integer(),
    /** Why the last attempt failed, or why it was skipped. */
    error: text(),
    createdAt: integer().notNull(),
  },
  (table) => [
    index("deliveries_by_merchant").on(table.merchantId, table.channel),
    index("deliveries_by_status").on(table.merchantId, table.channel, table.status),
    index("deliveries_by_destination").on(table.merchantId, table.destinationId),
    index("deliveries_due")
      .on(table.merchantId, table.destinationId, table.nextAttemptAt)
      .where(sql`next_attempt_at is not null`),
    index("deliveries_failed")
      .on(table.merchantId, table.destinationId, table.status)
      .where(sql`status = 'failed'`),
  ],
);
