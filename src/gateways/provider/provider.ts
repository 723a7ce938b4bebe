import type { Outcome, Payment, Refund, SavedMethod, Transaction } from "../../billing/model/payment";
import type { Customer } from "../../store/customers/customers";
import type { Setup } from "../gateway";
import type { RecordReference } from "./metadata";

/** What a provider is told about a customer. */
export type Contact = { name?: string; email?: string };

/** A provider's webhook, as it arrived. */
export type IncomingWebhook = { body: string; signature: string | undefined };

/**
 * The payment or setup that a provider's webhook is about. It only prompts a call to the provider: nothing in it
 * is recorded.
 */
export type GatewayEvent = RecordReference & {
  /** The status that the event announces. A payment that has this status already is not checked again. */
  announces?: Transaction["status"];
};

/**
 * A payment provider's API, one transaction at a time. `providerGateway` turns it into a `Gateway`, and holds the
 * logic that all providers share. A call that gives no result throws a `CallFailure`.
 */
export type Provider = {
  keyLifetime: number;
  /** Whether it can find any method by its token alone, so that one it does not find is gone. */
  tracesEveryToken: boolean;
  /** The provider's id for the account that the key opens. */
  identify(): Promise<string>;
  createPayer(customer: Customer, contact: Contact, key: string): Promise<string>;
  /**
   * Checks a method and finds whose it is, or refuses. `ownPayer` is the customer's payer, made if need be,
   * for a method that has none.
   */
  claimMethod(
    method: SavedMethod,
    customer: Customer,
    ownPayer: () => Promise<string>,
  ): Promise<ClaimedMethod>;
  charge(payment: Payment, token: string, payer: string): Promise<Outcome>;
  openPage(payment: Payment, page: NonNullable<Payment["page"]>, payer: string): Promise<Outcome>;
  closePage(payment: Payment, reference: string): Promise<Outcome>;
  readPayment(payment: Payment, reference: string): Promise<Outcome>;
  /** Looks for a payment whose reply never came. Null proves that there is none. */
  searchPayment(payment: Payment, payer: string): Promise<string | null>;
  refund(refund: Refund, paymentReference: string): Promise<Outcome>;
  findRefund(refund: Refund, paymentReference: string): Promise<Outcome | null>;
  openSetup(setup: Setup, payer: string): Promise<{ url: string; reference: string }>;
  findSetup(reference: string): Promise<SavedMethod | null>;
  /** Null for a webhook about something that is not this merchant's. Refuses one that is not genuine. */
  readWebhook(delivery: IncomingWebhook): Promise<GatewayEvent | null>;
};

export type ClaimedMethod = SavedMethod & { payer: string };
