import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { UsageBilling, UsagePricing, UsageWindow } from "../../billing/model/usage";
/** Kept only to count each key once. Billing and entitlement checks read the totals. */
export const usageEvents = sqliteTable(
  "usage_events",
  {
    merchantId: integer().notNull(),
    idempotencyKey: text().notNull(),
    subscriptionId: integer().notNull(),
    meter: text().notNull(),
    value: text().notNull(),
    timestamp: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.merchantId, table.idempotencyKey] }),
    index("usage_events_by_age").on(table.merchantId, table.timestamp),
  ],
);

/**
 * One running total per window. Ingestion only adds to the quantity and `events`, and billing only
 * writes the rest, so neither can overwrite the other.
 */
export const usageTotals = sqliteTable(
  "usage_totals",
  {
    merchantId: integer().notNull(),
    subscriptionId: integer().notNull(),
    meter: text().notNull(),
    start: integer().notNull(),
    end: integer().notNull(),
    pricing: text({ mode: "json" }).$type<UsagePricing>(),
    /** What the window's pools grant in all. Only a row with no `terms` is rated by it. */
    allowance: text().notNull(),
    /** The quantity as two integers, so that SQL can add to it exactly. */
    units: integer().notNull(),
    billionths: integer().notNull(),
    events: integer().notNull(),
    billedEvents: integer().notNull(),
    billedCents: integer().notNull(),
    invoiceId: integer(),
    /** Null in a row that was written in format 1. */
    terms: text({ mode: "json" }).$type<
      Pick<UsageWindow, "cycle" | "line" | "pools" | "carries" | "opening" | "dormant">
    >(),
    billing: text({ mode: "json" }).$type<UsageBilling>(),
  },
  (table) => [
    primaryKey({ columns: [table.merchantId, table.subscriptionId, table.meter, table.start] }),
    index("usage_totals_by_end").on(table.merchantId, table.subscriptionId, table.end),
    index("usage_totals_unbilled")
      .on(table.merchantId, table.subscriptionId)
      .where(sql`events <> billed_events`),
    check("usage_exact", sql`units < 9007199254740991`),
  ],
);
