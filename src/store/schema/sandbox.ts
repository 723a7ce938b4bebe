import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";

/** The sandbox gateway's own records. Billing never reads or writes them except through the gateway. */
export const sandboxTransactions = sqliteTable(
  "sandbox_transfers",
  {
    /** The idempotency key. */
    id: integer().primaryKey(),
    merchantId: integer().notNull(),
    /** A `page` becomes a `charge` when someone pays on it, and a `setup` becomes a `method`. */
    type: text({ enum: ["charge", "refund", "page", "setup", "method"] }).notNull(),
    amountCents: integer().notNull(),
    currency: text().notNull(),
    token: text(),
    /** The secret part of a checkout session's address. */
    pageToken: text(),
    /** Where that page sends people afterwards. */
    returnUrl: text(),
    /** How often this key has been sent. */
    calls: integer().notNull(),
    /** When a charge was made, or a page expires. */
    at: integer().notNull(),
  },
  (table) => [
    index("sandbox_transfers_by_merchant").on(table.merchantId, table.type),
    uniqueIndex("sandbox_transfers_by_page").on(table.pageToken).where(sql`page_token is not null`),
  ],
);
