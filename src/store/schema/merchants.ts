import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Settings } from "../../billing/model/settings";

/**
 * Every record takes its id from row 1, so ids grow with time and no two records share one. After a restore, row 2
 * holds the id that new events must exceed. Until billing is resumed, row 3 holds the last id from before the loss, so that a
 * second restore to such a moment recovers from there too.
 */
export const sequence = sqliteTable("sequence", {
  id: integer().primaryKey(),
  last: integer().notNull(),
});

/** Has a row from the start of a restore, whose time is its id, until billing is resumed. */
export const restores = sqliteTable("restores", {
  id: integer().primaryKey(),
  loaded: integer({ mode: "boolean" }).notNull(),
});

/** Always empty. A batch inserts a row when a condition does not hold, and the check then aborts it. */
export const fence = sqliteTable("fence", { broken: text().notNull() }, () => [check("fence", sql`0`)]);

export const merchants = sqliteTable("merchants", {
  id: integer().primaryKey(),
  name: text().notNull(),
  mode: text({ enum: ["live", "sandbox"] }).notNull(),
  currency: text().notNull(),
  /** Only what the merchant has chosen; the rest follows the defaults. */
  settings: text({ mode: "json" }).$type<Partial<Settings>>().notNull(),
  /** Where a sandbox's clock was last set. */
  clockAt: integer(),
  /** How far a running clock is ahead of the real one; null when it is frozen at `clockAt`. */
  clockOffset: integer(),
  /** The real time at which it was set there. */
  clockSetAt: integer(),
  /** Until this real time, an advance of the clock has the merchant's billing to itself. */
  advancingUntil: integer().notNull(),
  /** Kept here, where every decision reads it anyway, so that a commit learns it at no cost. */
  hasWebhooks: integer({ mode: "boolean" }).notNull().default(false),
  createdAt: integer().notNull(),
});

/** The `allowedOrigins` setting indexed by origin, because a browser's preflight request names no merchant. */
export const allowedOrigins = sqliteTable(
  "allowed_origins",
  { merchantId: integer().notNull(), origin: text().notNull() },
  (table) => [
    primaryKey({ columns: [table.merchantId, table.origin] }),
    index("allowed_origins_by_origin").on(table.origin),
  ],
);

export const keys = sqliteTable(
  "keys",
  {
    id: integer().primaryKey(),
    merchantId: integer()
      .notNull()
      .references(() => merchants.id),
    name: text().notNull(),
    type: text({ enum: ["secret", "publishable"] }).notNull(),
    hash: text().notNull().unique(),
    /** The key's last characters, to tell it from the others. */
    hint: text().notNull(),
    permissions: text({ mode: "json" }).$type<string[]>().notNull(),
    revokedAt: integer(),
    createdAt: integer().notNull(),
  },
  (table) => [index("keys_by_merchant").on(table.merchantId)],
);

/** Which merchant the tokens of an outside issuer, for one audience, belong to. It follows the `jwks` setting. */
export const audiences = sqliteTable(
  "audiences",
  {
    issuer: text().notNull(),
    audience: text().notNull(),
    merchantId: integer()
      .notNull()
      .unique()
      .references(() => merchants.id),
    claimedAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.issuer, table.audience] })],
);

/** A request with an Idempotency-Key, and its reply once it has one. Times here are real. */
export const idempotencyKeys = sqliteTable(
  "idempotency_keys",
  {
    merchantId: integer().notNull(),
    key: text().notNull(),
    fingerprint: text().notNull(),
    lockedUntil: integer().notNull(),
    /** Encrypted, since a reply can hold a new secret. */
    reply: text(),
    createdAt: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.merchantId, table.key] }),
    index("idempotency_keys_by_age").on(table.merchantId, table.createdAt),
  ],
);

/**
 * Written in the same batch as a keyed request's change, so that a retry after a crash finds it done. The table
 * keeps its released name.
 */
export const idempotencyRecords = sqliteTable(
  "receipts",
  {
    merchantId: integer().notNull(),
    key: text().notNull(),
    recordIds: text({ mode: "json" }).$type<number[]>().notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.merchantId, table.key] }),
    index("receipts_by_age").on(table.merchantId, table.createdAt),
  ],
);
