import { z } from "zod";
import { itemsOf, longestInterval, mainComponentOf } from "../../billing/catalogue/items";
import { toHundredths } from "../../billing/checkout/basket";
import type { Interval } from "../../billing/core/calendar";
import { sum } from "../../billing/core/money";
import type { Subscription } from "../../billing/model/subscription";
import { offsetTime, withOffset } from "../../http/fields";
import type { CheckoutView, PaymentSummary } from "../../store/checkout/views";
import { methodSchema, presentMethod } from "./methods";
import type { Side } from "./wire";

const paymentState = z.enum(["new", "processing", "completed", "failed", "cancelled", "refunded"]);
const method = methodSchema.nullable().describe("Null for a subscription that was made through another API");

/** The subscription object. */
export const subscriptionSchema = z
  .object({
    id: z.int(),
    amount: z.int().describe("In hundredths, whatever the currency"),
    currency_code: z.string(),
    interval: z.string().nullable(),
    start_date: offsetTime.nullable(),
    type: z.enum(["recurring", "non-recurring"]),
    items: z.array(z.object({ id: z.int(), quantity: z.int(), unit_price: z.int(), total: z.int() })),
    purchase_completed_at: offsetTime.nullable(),
    items_total: z.int(),
    total: z.int(),
    state: z.enum(["new", "cancelled", "fulfilled"]),
    created_at: offsetTime,
    updated_at: offsetTime,
    payments: z.array(
      z.object({
        id: z.int(),
        amount: z.int(),
        currency_code: z.string(),
        state: paymentState,
        method,
        created_at: offsetTime,
        updated_at: offsetTime,
      }),
    ),
    purchase_state: z.enum(["new", "payment_selected", "completed"]),
    payment_state: paymentState,
    token_value: z.string().nullable(),
    method,
    metadata: z.record(z.string(), z.unknown()),
  })
  .meta({ id: "CheckoutSubscription" });

type Shown = z.infer<typeof subscriptionSchema>;

function stateOf({ status, endReason, cancellation }: Subscription): Shown["state"] {
  if (status === "ended") return endReason === "completed" ? "fulfilled" : "cancelled";
  if (cancellation) return "cancelled";
  return status === "pending" ? "new" : "fulfilled";
}

/** A subscription from another API had no checkout, and counts as bought once it has begun. */
function purchaseOf(subscription: Subscription): Pick<Shown, "purchase_state" | "purchase_completed_at"> {
  const { purchase, status, endReason, createdAt } = subscription;
  const begun = status !== "pending" && endReason !== "declined";
  const completedAt = purchase ? purchase.completedAt : begun ? createdAt : null;
  if (completedAt !== null)
    return { purchase_state: "completed", purchase_completed_at: withOffset(completedAt) };
  return { purchase_state: purchase?.selected ? "payment_selected" : "new", purchase_completed_at: null };
}

function stateOfPayment(payment: PaymentSummary): Shown["payment_state"] {
  switch (payment.status) {
    case "succeeded":
      if (payment.refundedCents === payment.amountCents) return "refunded";
      return payment.chargedBackCents > 0 ? "failed" : "completed";
    case "failed":
      return "failed";
    case "canceled":
      return "cancelled";
    case "processing":
      return "processing";
    case "pending":
    case "unknown":
      // With a checkout session, these are about opening it. No money is on its way yet.
      return payment.hosted ? "new" : "processing";
    case "new":
    case "open":
    case "closing":
      return "new";
  }
}

/** The state of the latest payment. A page that expired does not count while there can be another. */
function paymentStateOf({
  subscription: { status, paidUntil },
  payments,
}: CheckoutView): Shown["payment_state"] {
  const unpaidEnd = status === "ended" && paidUntil === null;
  const latest = payments.findLast((payment) => payment.status !== "canceled" || unpaidEnd);
  if (latest) return stateOfPayment(latest);
  return paidUntil === null ? "new" : "completed";
}

function nameOf({ every, unit }: Interval): string {
  return `${every} ${unit}${every === 1 ? "" : "s"}`;
}

/** The subscription as one side of the API shows it. */
export function presentSubscription(view: CheckoutView, side: Side): Shown {
  const { subscription, payments, option } = view;
  const { terms } = subscription;
  const { currency } = terms;
  const interval = longestInterval(itemsOf(terms));
  const method = option && presentMethod(option, side);
  const items = itemsOf(terms).map((item) => {
    const { id, quantity } = item;
    const cents = mainComponentOf(item)?.amountCents ?? 0;
    return {
      id,
      quantity,
      unit_price: toHundredths(cents, currency),
      total: toHundredths(cents * quantity, currency),
    };
  });
  const total = sum(items, (item) => item.total);
  return {
    id: subscription.id,
    amount: total,
    currency_code: currency,
    interval: interval && nameOf(interval),
    start_date: interval && withOffset(subscription.startedAt),
    type: interval ? "recurring" : "non-recurring",
    items,
    items_total: total,
    total,
    state: stateOf(subscription),
    created_at: withOffset(subscription.createdAt),
    updated_at: withOffset(Math.max(subscription.updatedAt, ...payments.map(({ updatedAt }) => updatedAt))),
    payments: payments.map((payment) => ({
      id: payment.id,
      amount: toHundredths(payment.amountCents, payment.currency),
      currency_code: payment.currency,
      state: stateOfPayment(payment),
      method,
      created_at: withOffset(payment.createdAt),
      updated_at: withOffset(payment.updatedAt),
    })),
    ...purchaseOf(subscription),
    payment_state: paymentStateOf(view),
    token_value: subscription.purchase?.token ?? null,
    method,
    metadata: subscription.metadata,
  };
}
