import { z } from "zod";
import { Rejection } from "./account.mjs";

const integer = z.string().regex(/^\d+$/).transform(Number);
const boolean = z.enum(["true", "false"]).transform((text) => text === "true");
const currency = z.string().regex(/^[a-z]{3}$/);
const metadata = z.record(z.string().max(40), z.string().max(500)).default({});
const expand = z.record(z.string(), z.string()).transform(Object.values).default([]);
const list = {
  limit: integer.pipe(z.number().min(1).max(100)).default(10),
  starting_after: z.string().optional(),
};
const since = { ...list, expand, created: z.strictObject({ gte: integer }).optional() };
const session = {
  managed_payments: z.strictObject({ enabled: boolean }).optional(),
  customer: z.string(),
  success_url: z.url(),
  cancel_url: z.url().optional(),
  metadata,
};

/** The parameters that each request may have. Any other is refused, as Stripe does. */
export const PARAMS = {
  none: z.strictObject({}),
  read: z.strictObject({ expand }),
  customer: z.strictObject({ name: z.string().max(256).optional(), email: z.email().optional(), metadata }),
  attach: z.strictObject({ customer: z.string() }),
  intent: z.strictObject({
    amount: integer,
    currency,
    customer: z.string(),
    payment_method: z.string(),
    off_session: z.literal("true"),
    confirm: z.literal("true"),
    description: z.string().max(1000).optional(),
    metadata,
  }),
  session: z.discriminatedUnion("mode", [
    z.strictObject({
      ...session,
      mode: z.literal("setup"),
      currency,
      setup_intent_data: z.strictObject({ metadata }),
    }),
    z.strictObject({
      ...session,
      mode: z.literal("payment"),
      adaptive_pricing: z.strictObject({ enabled: boolean }).optional(),
      line_items: z.strictObject({
        0: z.strictObject({
          quantity: integer,
          price_data: z.strictObject({
            currency,
            unit_amount: integer,
            product_data: z.strictObject({ name: z.string().min(1) }),
          }),
        }),
      }),
      payment_intent_data: z.strictObject({
        description: z.string().optional(),
        setup_future_usage: z.enum(["off_session", "on_session"]).optional(),
        metadata,
      }),
    }),
  ]),
  refund: z.strictObject({ payment_intent: z.string(), amount: integer, metadata }),
  cancel: z.strictObject({
    cancellation_reason: z.enum(["abandoned", "duplicate", "fraudulent", "requested_by_customer"]),
  }),
  endpoint: z.strictObject({ url: z.url(), enabled_events: expand, description: z.string().optional() }),
  byCustomer: z.strictObject({ ...since, customer: z.string().optional() }),
  byIntent: z.strictObject({ ...since, payment_intent: z.string().optional() }),
};

/** Turns the request down as invalid. */
export function invalid(message, details, status = 400) {
  throw new Rejection(status, { error: { type: "invalid_request_error", message, ...details } });
}

/** The parameters as the schema reads them, or Stripe's refusal. */
export function checked(schema, params) {
  const { data, error } = schema.safeParse(params);
  if (!error) return data;
  const [{ path, keys = [], message }] = error.issues;
  return invalid(message, { param: [...path, ...keys].join(".") });
}

/** Reads a form with bracketed keys into nested objects. */
export function parseForm(text) {
  const params = {};
  for (const [key, value] of new URLSearchParams(text)) {
    const path = key.replaceAll("]", "").split("[");
    let parent = params;
    for (const name of path.slice(0, -1)) parent = parent[name] ??= {};
    parent[path.at(-1)] = value;
  }
  return params;
}

const MINIMUMS = { usd: 50, eur: 50, gbp: 30, jpy: 50 };

/** Refuses what Stripe's page on currencies says that it refuses. */
export function checkAmount(amount, code) {
  const step = { isk: 100, ugx: 100, bhd: 10, jod: 10, kwd: 10, omr: 10, tnd: 10 }[code] ?? 1;
  if (amount % step !== 0) invalid(`The amount must be divisible by ${step}`, { param: "amount" });
  if (amount < (MINIMUMS[code] ?? 1))
    invalid("Amount must be at least the minimum for this currency", {
      code: "amount_too_small",
      param: "amount",
    });
  if (amount > 99_999_999)
    invalid("The amount is over the maximum", { code: "amount_too_large", param: "amount" });
}
