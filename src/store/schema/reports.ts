import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Violation } from "../../billing/reports/audit";
import type { CurrencyDay, MovementTotals } from "../../billing/reports/snapshots";

/** MRR as it stands: the sum over rows of `whole + remainder / denominator`. Integers keep it exact. */
export const mrrTotals = sqliteTable(
  "mrr_totals",
  {
    merchantId: integer().notNull(),
    currency: text().notNull(),
    denominator: integer().notNull(),
    whole: integer().notNull(),
    remainder: integer().notNull(),
    subscriptions: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.currency, table.denominator] })],
);

/** Every change to a customer's MRR. A plain renewal makes none. */
export const mrrEntries = sqliteTable(
  "mrr_entries",
  {
    merchantId: integer().notNull(),
    customerId: integer().notNull(),
    currency: text().notNull(),
    day: integer().notNull(),
    amount: text().notNull(),
  },
  (table) => [
    index("mrr_entries_by_day").on(table.merchantId, table.day, table.customerId),
    index("mrr_entries_by_customer").on(table.merchantId, table.customerId),
  ],
);

/** How far the snapshots have got. */
export const mrrCursors = sqliteTable("mrr_cursors", {
  merchantId: integer().primaryKey(),
  /** The first day that still takes entries. A commit that straddles midnight lands here, not in a closed day. */
  openDay: integer().notNull(),
  /** The first day with no snapshot, the last of its customers to be counted, and their movements so far. */
  day: integer().notNull(),
  afterCustomerId: integer().notNull(),
  totals: text({ mode: "json" }).$type<MovementTotals>().notNull(),
  /** The snapshot before that day. */
  previous: text({ mode: "json" }).$type<CurrencyDay[]>().notNull(),
});

export const mrrSnapshots = sqliteTable(
  "mrr_snapshots",
  {
    merchantId: integer().notNull(),
    day: integer().notNull(),
    currencies: text({ mode: "json" }).$type<CurrencyDay[]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.day] })],
);

/** Each merchant's last daily audit. */
export const audits = sqliteTable("audits", {
  merchantId: integer().primaryKey(),
  violations: text({ mode: "json" }).$type<Violation[]>().notNull(),
  violationCount: integer().notNull(),
  finishedAt: integer().notNull(),
});
