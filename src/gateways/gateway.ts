import type { Time } from "../billing/core/calendar";
import type { Outcome } from "../billing/model/outcome";
import type { Payment, Refund } from "../billing/model/payment";
import type { SavedMethod } from "../billing/model/payment-method";
import type { Env } from "../env";
import type { Customer } from "../store/customers/customers";
import type { Merchant } from "../store/merchants/merchants";
import type { Store } from "../store/store";

/** One answer for each thing asked about, in the same order. */
export type Answers<T = Outcome> = Promise<T[]>;

/** A payment that is about to be sent, with what its request quotes or depends on. */
export type Charge = Payment & {
  invoiceNumber?: number;
  /** What the invoice bills. */
  purpose?: string;
  /** The provider has not yet confirmed that its method can be charged. */
  unverified?: boolean;
};

/** A method that was saved in a checkout session, and what the customer paid there to verify it. */
export type SetupResult = SavedMethod & { paid?: { amountCents: number; currency: string } };

/** A checkout session that is to save a method and take no money. */
export type Setup = {
  /** Our record's id. It is the idempotency key, and goes in the provider's metadata for its webhook to name. */
  id: number;
  customer: Customer;
  currency: string;
  returnUrl: string;
  /** Asks for a bank account where the gateway has a separate page for that. */
  bankAccount?: boolean;
};

/**
 * A way to move money. Each call takes a list, and uses each transaction's id as its idempotency key, so that
 * sending one again is harmless. A call that throws leaves the outcome of all its transactions unknown.
 */
export type Gateway = {
  /** How long a resend under the same key is safe. After that, a transaction is looked up before it is sent. */
  keyLifetime: number;
  /** Gives the customer a record at the gateway, if it keeps any, and returns its id. */
  enrol?(customer: Customer): Promise<string>;
  /** Checks a token that a merchant hands in, and returns the method as it is to be stored. */
  acceptMethod(token: string, customer: Customer): Promise<SavedMethod>;
  /** Opens a checkout session that saves a method. `reference` is the gateway's id for it. */
  openSetup(setup: Setup): Promise<{ url: string; reference: string }>;
  /** The method that was saved on that page, or null while there is none. */
  findSetup(reference: string): Promise<SetupResult | null>;
  /** Charges saved methods. */
  charge(payments: Charge[]): Answers;
  /** Opens a checkout session for each payment. */
  openPages(payments: Charge[]): Answers;
  /** Expires checkout sessions. One that was paid first answers with that payment. */
  closePages(payments: Payment[]): Answers;
  /** Where each payment stands, or null if the gateway is sure that it has none such. */
  findPayments(payments: Payment[]): Answers<Outcome | null>;
  refund(refunds: Refund[]): Answers;
  findRefunds(refunds: Refund[]): Answers<Outcome | null>;
};

/** The merchant whose gateway it is, and the time on that merchant's clock. Nobody is waiting for `background` work. */
export type GatewayContext = { env: Env; store: Store; merchant: Merchant; now: Time; background?: boolean };
