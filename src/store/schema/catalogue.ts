import { sql } from "drizzle-orm";
import { check, index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { Allowance, Component, Discount, FeatureGrant } from "../../billing/model/catalogue";
import { GATEWAYS } from "../../billing/model/payment-method";
import { owned } from "./columns";

const lifetime = { archivedAt: integer(), createdAt: integer().notNull() };

export const features = sqliteTable(
  "features",
  {
    ...owned,
    slug: text().notNull(),
    displayName: text().notNull(),
    type: text({ enum: ["boolean", "number", "string"] }).notNull(),
    defaultValue: text(),
    ...lifetime,
  },
  (table) => [
    index("features_by_merchant").on(table.merchantId),
    uniqueIndex("features_by_slug").on(table.merchantId, table.slug),
  ],
);

export const plans = sqliteTable(
  "plans",
  {
    ...owned,
    name: text().notNull(),
    description: text(),
    features: text({ mode: "json" }).$type<FeatureGrant[]>().notNull(),
    credits: text({ mode: "json" }).$type<Allowance[]>().notNull(),
    trialDays: integer().notNull(),
    service: text(),
    type: text(),
    sku: text(),
    ...lifetime,
  },
  (table) => [index("plans_by_merchant").on(table.merchantId)],
);

export const prices = sqliteTable(
  "prices",
  {
    ...owned,
    planId: integer()
      .notNull()
      .references(() => plans.id),
    currency: text().notNull(),
    taxInclusive: integer({ mode: "boolean" }).notNull(),
    components: text({ mode: "json" }).$type<Component[]>().notNull(),
    /** The components as the merchant wrote them, to be shown back unchanged. */
    pricingData: text({ mode: "json" }).$type<{ components: Record<string, unknown>[] }>().notNull(),
    free: integer({ mode: "boolean" }).notNull(),
    ...lifetime,
  },
  (table) => [
    index("prices_by_merchant").on(table.merchantId),
    index("prices_by_plan").on(table.merchantId, table.planId),
  ],
);

export const pricingTables = sqliteTable(
  "pricing_tables",
  {
    ...owned,
    name: text().notNull(),
    planIds: text({ mode: "json" }).$type<number[]>().notNull(),
    active: integer({ mode: "boolean" }).notNull(),
    ...lifetime,
  },
  (table) => [index("pricing_tables_by_merchant").on(table.merchantId)],
);

export const coupons = sqliteTable(
  "coupons",
  {
    ...owned,
    code: text().notNull(),
    /** Customers type codes in any case. */
    codeKey: text().notNull(),
    discount: text({ mode: "json" }).$type<Discount>().notNull(),
    duration: text({ enum: ["once", "repeating", "forever"] }).notNull(),
    periods: integer(),
    maxRedemptions: integer(),
    redemptions: integer().notNull(),
    expiresAt: integer(),
    ...lifetime,
  },
  (table) => [
    index("coupons_by_merchant").on(table.merchantId),
    uniqueIndex("coupons_by_code").on(table.merchantId, table.codeKey),
    check("coupon_limit", sql`max_redemptions is null or redemptions <= max_redemptions`),
  ],
);

export const taxRates = sqliteTable(
  "tax_rates",
  {
    ...owned,
    name: text().notNull(),
    country: text().notNull(),
    region: text(),
    percent: text().notNull(),
    ...lifetime,
  },
  (table) => [
    index("tax_rates_by_merchant").on(table.merchantId),
    index("tax_rates_by_country").on(table.merchantId, table.country, table.archivedAt),
  ],
);

export const campaigns = sqliteTable(
  "campaigns",
  {
    ...owned,
    title: text().notNull(),
    description: text(),
    goalCents: integer(),
    raisedCents: integer().notNull(),
    auxiliary: integer({ mode: "boolean" }).notNull(),
    startsAt: integer(),
    endsAt: integer(),
    createdAt: integer().notNull(),
  },
  (table) => [index("campaigns_by_merchant").on(table.merchantId)],
);

export const paymentOptions = sqliteTable(
  "payment_options",
  {
    ...owned,
    code: text().notNull(),
    gateway: text({ enum: GATEWAYS }).notNull(),
    name: text().notNull(),
    description: text(),
    instructions: text(),
    position: integer().notNull(),
    supportsRecurring: integer({ mode: "boolean" }).notNull(),
    /** In hundredths, like every amount in the checkout API. */
    minAmount: integer(),
    maxAmount: integer(),
    enabled: integer({ mode: "boolean" }).notNull(),
    createdAt: integer().notNull(),
    updatedAt: integer().notNull(),
  },
  (table) => [
    index("payment_options_by_merchant").on(table.merchantId),
    uniqueIndex("payment_options_by_code").on(table.merchantId, table.code),
  ],
);
