import { metered } from "./prices";

export const eventOf = ({ customerId }, value, more) => ({
  customerId,
  meter: "calls",
  value,
  idempotencyKey: crypto.randomUUID(),
  ...more,
});
export const use = (shop, subscription, value, more) =>
  shop.post("/api/usage", { events: [eventOf(subscription, value, more)] });
export const check = (shop, { customerId }, slug) =>
  shop.get(`/api/entitlements/${customerId}/feature/${slug}`);
export const perCall = (unit_cost_cents) => metered("calls", { unit_cost_cents });
