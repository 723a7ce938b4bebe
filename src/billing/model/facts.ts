import type { Time } from "../core/calendar";
import type { Invoice } from "./invoice";
import type { Payment } from "./payment";
import type { PaymentMethod } from "./payment-method";

/**
 * What collection tells the owner of an invoice. Collection knows nothing of the subscription life cycle:
 * it reports a fact, and subscriptions/reactions.ts decides what follows from it.
 */
export type CollectionFact =
  /** Reported once, the first time that nothing is left to pay. */
  | { type: "invoice_paid"; invoice: Invoice }
  /** Reported before the write-off, so that any credit which follows from it can still pay the invoice. */
  | { type: "retries_exhausted"; invoice: Invoice; at: Time }
  /** Reported before the money is applied, so that a purchase can issue the invoice that it pays. */
  | { type: "payment_succeeded"; payment: Payment }
  | { type: "payment_failed"; payment: Payment }
  /** A charge was given up with no decline. It was `rejected` if the gateway would not attempt it. */
  | { type: "payment_abandoned"; payment: Payment; rejected: boolean }
  /** Reported after the money has been applied again. */
  | { type: "dispute_won"; invoice: Invoice }
  | { type: "method_saved"; method: PaymentMethod };
