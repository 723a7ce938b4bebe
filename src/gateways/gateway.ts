import type { Time } from "../billing/calendar";
import type { Outcome, Payment, Refund, SavedMethod } from "../billing/model/payment";
import type { Env } from "../env";
import type { Customer } from "../store/customers";
import type { Merchant } from "../store/merchants";
import type { Store } from "../store/store";

/** One answer for each thing asked about, in the same order. */
export type Answers<T = Outcome> = Promise<T[]>;

/**
 * A way to move money. Each call takes a list, and uses each transfer's id as its idempotency key,
 * so that sending one again is harmless. A call that throws leaves all its transfers unknown.
 */
export type Gateway = {
  /** For how long a resend under the same key is safe. After that, a transfer is looked up before it is sent. */
  keyLifetime: number;
  /** Checks a token that a merchant hands in, and returns the method as it is to be stored. */
  acceptMethod(token: string, customer: Customer): Promise<SavedMethod>;
  /** Charges saved methods. */
  charge(payments: Payment[]): Answers;
  /** Opens a hosted page for each payment. */
  openPages(payments: Payment[]): Answers;
  /** Expires hosted pages. One that was paid on first answers with that payment. */
  closePages(payments: Payment[]): Answers;
  /** Where each payment stands, or null if the gateway is sure that it has none such. */
  findPayments(payments: Payment[]): Answers<Outcome | null>;
  refund(refunds: Refund[]): Answers;
  findRefunds(refunds: Refund[]): Answers<Outcome | null>;
};

/** Whose gateway it is, and what time it is for them. */
export type GatewayContext = { env: Env; store: Store; merchant: Merchant; now: Time };
