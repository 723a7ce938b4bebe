import { z } from "zod";
import { type Basket, MAX_AMOUNT, MIN_AMOUNT, validateCheckout } from "../../billing/checkout/basket";
import { type Interval, MONTHLY, YEARLY } from "../../billing/core/calendar";
import { startPurchase } from "../../engine/checkout/purchases";
import { currency, email, metadata, text, time } from "../../engine/fields";
import type { Authorized } from "../../http/auth/principal";
import { type FieldError, invalid } from "../../http/problem";
import { type Route, route } from "../../http/routing/route";
import type { PaymentOption } from "../../store/checkout/views";
import { paymentOptions } from "../../store/schema/catalogue";
import { findRecord } from "../../store/sql/records";
import { presentSubscription, subscriptionSchema } from "./replies";
import { guardOf, PRIVATE, PUBLIC } from "./wire";

const intervalName = z.enum(["1 month", "3 months", "1 year"]);

const INTERVALS: Record<z.infer<typeof intervalName>, Interval> = {
  "1 month": MONTHLY,
  "3 months": { unit: "month", every: 3 },
  "1 year": YEARLY,
};

const FIELDS = { amount: "amount", option: "method", start: "start_date" } as const;

const oneOff = z.looseObject({ type: z.literal("non-recurring") });
const recurring = z.looseObject({ type: z.literal("recurring") });

/** A non-recurring subscription ignores the schedule, even one that makes no sense. */
function withoutUnusedSchedule(sent: unknown): unknown {
  const { data } = oneOff.safeParse(sent);
  return data ? { ...data, interval: undefined, start_date: undefined } : sent;
}

const sentFields = z.object({
  amount: z
    .int({
      error: ({ input }) => (input === undefined ? undefined : "must be a whole number of hundredths"),
    })
    .min(MIN_AMOUNT, `must be at least ${MIN_AMOUNT}`)
    .max(MAX_AMOUNT, `must be at most ${MAX_AMOUNT}`)
    .describe("In hundredths, whatever the currency: 50000 is 500 yen"),
  currency_code: currency,
  interval: intervalName.nullish().describe("1 month unless given"),
  type: z.enum(["recurring", "non-recurring"]),
  start_date: time
    .optional()
    .describe("The 1st or 15th of this month or the next, from today on. Required if recurring"),
  method: text().describe("The code of a payment method"),
  metadata: metadata.nullish(),
  email: email.nullish().describe("Where the buyer's receipts go"),
  name: text().nullish().describe("The buyer's name, for their invoices"),
});

const fields = sentFields.refine(({ start_date }) => start_date !== undefined, {
  path: ["start_date"],
  message: "is required",
  // Also when other fields are wrong, so that one reply names them all.
  when: ({ value }) => recurring.safeParse(value).success,
});

function basketOf({ amount, currency_code, interval, start_date }: z.infer<typeof fields>): Basket {
  const schedule =
    start_date === undefined ? null : { interval: INTERVALS[interval ?? "1 month"], startAt: start_date };
  return { amount, currency: currency_code, schedule };
}

const { shape } = sentFields;

/** The fields that the rules look at, as far as each can be read. */
const readable = z
  .object({
    amount: shape.amount.optional().catch(undefined),
    currency_code: shape.currency_code.optional().catch(undefined),
    type: shape.type.optional().catch(undefined),
    start_date: shape.start_date.catch(undefined),
    method: shape.method.optional().catch(undefined),
  })
  .catch({});

/** The option that a body names, and what the rules have against the body. */
async function review(
  { store, now }: Authorized,
  { amount, currency_code: currency, type, start_date: startAt, method: code }: z.infer<typeof readable>,
): Promise<{ option: PaymentOption | undefined; errors: FieldError[] }> {
  const option = code === undefined ? undefined : await findRecord(store, paymentOptions, { code });
  const errors = validateCheckout({ amount, currency, recurring: type === "recurring", startAt }, option, now)
    .filter(({ about }) => about !== "option" || code !== undefined)
    .map(({ about, message }) => ({ field: FIELDS[about], message }));
  return { option, errors };
}

export const createRoutes: Route[] = [PRIVATE, PUBLIC].map((side) =>
  route({
    method: "post",
    path: `${side}/subscriptions`,
    summary: side === PUBLIC ? "Create a subscription from a browser" : "Create a subscription",
    description: "It belongs to a new guest, and waits for 30 days to be paid.",
    ...guardOf(side, "create.subscription"),
    body: z.preprocess(withoutUnusedSchedule, fields),
    furtherErrors: async (sent, caller) => (await review(caller, readable.parse(sent))).errors,
    status: 201,
    reply: subscriptionSchema,
    async handle({ c, caller, body }) {
      const { option, errors } = await review(caller, body);
      if (!option || errors.length > 0) throw invalid(errors);
      const basket = basketOf(body);
      const guest = { email: body.email, name: body.name };
      const view = await startPurchase(caller, { basket, option, guest, metadata: body.metadata ?? {} });
      const { id, purchase } = view.subscription;
      c.header("Location", `${side}/subscriptions/${side === PUBLIC ? purchase?.token : id}`);
      return presentSubscription(view, side);
    },
  }),
);
