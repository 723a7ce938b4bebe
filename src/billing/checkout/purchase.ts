import { DAY } from "../core/calendar";
import { sum } from "../core/money";
import { wrongState } from "../core/refusal";
import { requireNoPayment, unsettledPayment } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { GatewayCheckoutSession, Payment } from "../model/payment";
import { REQUEST_FORMAT } from "../model/payment";
import type { GatewayName } from "../model/payment-method";
import type { Purchase } from "../model/subscription";
import type { Task } from "../model/task";
import { movableCents } from "../payments/amount-steps";
import { paymentById, reuseCheckoutSession, startPayment } from "../payments/payments";
import { end } from "../subscriptions/ending";
import { billBoundary } from "../subscriptions/renewal";
import { markActive, markPending, requireNotEnded } from "../subscriptions/status";

const PURCHASE_LIFETIME = 30 * DAY;

/** A payment for the whole purchase, which has no invoice until it succeeds. */
function newPayment(draft: Draft, gateway: GatewayName): Payment {
  const { customerId, fees, terms } = draft.subscription;
  const due = {
    invoiceId: null,
    customerId,
    gateway,
    currency: terms.currency,
    amountCents: sum(fees, (charge) => charge.amountCents),
  };
  return startPayment(draft, due, { status: "new", checkAt: null });
}

function requireUnpaidPurchase({ subscription }: Draft): Purchase {
  const { purchase } = subscription;
  if (!purchase || purchase.completedAt !== null)
    wrongState("no_purchase_pending", "There is no purchase waiting to be paid");
  requireNotEnded(subscription);
  return purchase;
}

/** Leaves a new subscription waiting for its buyer to pay. */
export function awaitPurchase(
  draft: Draft,
  { token, optionId, gateway }: Pick<Purchase, "token" | "optionId"> & { gateway: GatewayName },
): void {
  markPending(draft.subscription, "purchase");
  draft.subscription.purchase = { token, optionId, selected: false, completedAt: null };
  newPayment(draft, gateway);
}

/** The purchase's payment that has not been started yet, or a new one if the last attempt failed or expired. */
function paymentToStart(draft: Draft, gateway: GatewayName): Payment {
  requireUnpaidPurchase(draft);
  const waiting = unsettledPayment(draft, null);
  if (waiting?.status !== "new") requireNoPayment(draft, null);
  const payment = waiting ?? newPayment(draft, gateway);
  return Object.assign(payment, {
    gateway,
    amountCents: movableCents({ ...payment, gateway }),
    keyedAt: draft.wallClock,
    requestFormat: REQUEST_FORMAT,
    updatedAt: draft.now,
  });
}

/**
 * The payment to mark as paid when the merchant has received a purchase's money offline. A payment that had a
 * checkout session is replaced by a new one, so that money which still arrives through that session is seen to be
 * extra.
 */
export function paymentToComplete(draft: Draft, paymentId: number): Payment {
  const { status } = paymentById(draft, paymentId);
  if (status === "succeeded" || status === "failed")
    wrongState("payment_settled", `The payment has already ${status}`);
  return paymentToStart(draft, "offline");
}

/** Starts the buyer's payment: offline, or in a checkout session, which is reused while it is open. */
export function selectPayment(
  draft: Draft,
  gateway: GatewayName,
  page: Omit<GatewayCheckoutSession, "url">,
): void {
  requireUnpaidPurchase(draft).selected = true;
  if (gateway === "offline" || reuseCheckoutSession(draft, null, page)) return;
  Object.assign(paymentToStart(draft, gateway), {
    status: "pending",
    checkAt: draft.now,
    page: { ...page, url: null },
  });
}

/** The buyer has paid: the first period is invoiced, and access begins. */
export function fulfilPurchase(draft: Draft): Invoice {
  const { subscription } = draft;
  Object.assign(requireUnpaidPurchase(draft), { selected: true, completedAt: draft.now });
  const invoice = billBoundary(draft, subscription.anchor, { reason: "start" });
  if (!invoice) throw new Error("A paid purchase came to no invoice");
  markActive(subscription);
  return invoice;
}

/** A purchase that nobody pays ends after 30 days, unless its money is on the way. */
export function abandonTask(draft: Draft): Task | null {
  const at = draft.subscription.createdAt + PURCHASE_LIFETIME;
  if (unsettledPayment(draft, null)?.status === "processing") return null;
  return {
    at,
    run: () => end(draft, { at: Math.max(at, draft.subscription.updatedAt), reason: "abandoned" }),
  };
}
