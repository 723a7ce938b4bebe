/** Every permission that a route or a console page can ask for. */
export const PERMISSIONS = [
  // Subscriptions
  "pull.subscriptions",
  "show_deleted",
  "pull.failed-subscriptions",
  "list.failed-billing",
  "create.subscription",
  "update.subscription",
  "renew.subscription",
  "delete.subscription",
  // Customers
  "pull.customers",
  "create.customer",
  "update.customer",
  // Payment methods
  "pull.payment-methods",
  "create.payment-method",
  "delete.payment-method",
  // Invoices
  "pull.invoices",
  "pull.credit-notes",
  "update.invoice",
  "create.credit-note",
  // Payments
  "pull.payments",
  "update.payment",
  "pull.disputes",
  "pull.refunds",
  "create.refund",
  "create.payment-link",
  // Usage
  "pull.entitlements",
  "create.usage",
  // Features
  "pull.features",
  "create.feature",
  "update.feature",
  "delete.feature",
  // Plans
  "pull.plans",
  "create.plan",
  "update.plan",
  "delete.plan",
  // Prices
  "pull.prices",
  "create.price",
  "delete.price",
  // Pricing tables
  "pull.pricing-tables",
  "create.pricing-table",
  "update.pricing-table",
  "delete.pricing-table",
  // Coupons
  "pull.coupons",
  "create.coupon",
  "delete.coupon",
  // Tax rates
  "pull.tax-rates",
  "create.tax-rate",
  "delete.tax-rate",
  // Campaigns
  "pull.campaigns",
  "create.campaign",
  "update.campaign",
  // Payment options
  "pull.payment-options",
  "create.payment-option",
  "update.payment-option",
  // Orders
  "pull.orders",
  "create.order",
  // Records
  "pull.events",
  "pull.reports",
  "create.import",
  // Sandbox
  "pull.emails",
  "update.clock",
] as const;

/** "*" holds every permission, and is itself needed for credentials, settings, gateways and webhooks. */
export type Permission = (typeof PERMISSIONS)[number] | "*";

/** A key or a token. Its list is plain text, because one may have been issued with a name that means nothing. */
export type PermissionHolder = { permissions: readonly string[] };

/** Whether the holder has a permission. */
export function can({ permissions }: PermissionHolder, permission: Permission): boolean {
  return permissions.includes("*") || permissions.includes(permission);
}
