import { integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { PROVIDERS } from "../../billing/model/payment-method";
import { owned } from "./columns";

/** A merchant's account at a provider. The row outlives a disconnection, so that its tag never changes. */
export const gateways = sqliteTable(
  "gateways",
  {
    ...owned,
    type: text({ enum: PROVIDERS }).notNull(),
    /** Random. It is in the webhook's address and on all that is sent, and no other merchant or deployment has it. */
    tag: text().notNull(),
    /** Encrypted, and null once disconnected. */
    secrets: text(),
    hint: text().notNull(),
    mode: text({ enum: ["test", "live"] }).notNull(),
    hasWebhookSecret: integer({ mode: "boolean" }).notNull(),
    apiBase: text(),
    /** Where the Worker was reached, for a deployment that has no PUBLIC_URL. */
    origin: text().notNull(),
    /** The provider's id for the account, if it would tell. */
    account: text(),
    /** Goes up when another account is connected, whose customers are not the old one's. */
    generation: integer().notNull(),
    verifiedAt: integer(),
    /** The real time at which the last sweep that finished had begun. */
    sweptAt: integer(),
    createdAt: integer().notNull(),
  },
  (table) => [uniqueIndex("gateways_by_type").on(table.merchantId, table.type)],
);

/** The provider's customer for one of ours, or for a method that came without one. */
export const payers = sqliteTable(
  "payers",
  {
    merchantId: integer().notNull(),
    gatewayId: integer()
      .notNull()
      .references(() => gateways.id),
    generation: integer().notNull(),
    /** A customer's id or a method's token. */
    subject: text().notNull(),
    /** The idempotency key under which everyone who needs this payer at once asks for it. */
    key: text().notNull(),
    reference: text(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.gatewayId, table.generation, table.subject] })],
);

/** Money that a provider moved under this merchant's tag, and that the books have no place for. */
export const mismatches = sqliteTable(
  "gateway_mismatches",
  {
    merchantId: integer().notNull(),
    gatewayId: integer()
      .notNull()
      .references(() => gateways.id),
    /** The provider's id for the payment. */
    reference: text().notNull(),
    /** The payment that it was taken for, if the books lacked that. Recovering the payment ends the mismatch. */
    lostPaymentId: integer(),
    message: text().notNull(),
    /** Whether the merchant has dealt with it. The row stays, so that the next sweep does not report it again. */
    dismissed: integer({ mode: "boolean" }).notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.merchantId, table.gatewayId, table.reference] })],
);
