import type { Outcome } from "../../billing/model/outcome";
import type { Payment, Refund, Transaction } from "../../billing/model/payment";
import type { SavedMethod } from "../../billing/model/payment-method";
import type { Customer } from "../../store/customers/customers";
import type { Charge, Setup, SetupResult } from "../gateway";
import type { Secrets } from "./account";
import type { BilledFor, RecordReference } from "./metadata";
import type { ProviderListPage } from "./search";

/** What a provider is told about a customer. */
export type Contact = { name?: string; email?: string };

/** A provider's webhook, as it arrived. */
export type IncomingWebhook = { body: string; signature: string | undefined };

/** The payment or setup that a provider's webhook is about. */
export type PaymentEvent = RecordReference & {
  /** The status that the event announces. A payment that has this status already is not checked again. */
  announces?: Transaction["status"];
};

/** A saved method that has changed at the provider. `mandateStands` is set if the change is to its mandate. */
export type MethodEvent = { kind: "method"; token: string; detached?: boolean; mandateStands?: boolean };

export type GatewayEvent = PaymentEvent | MethodEvent;

export const ACTIVITY_KINDS = ["payments", "refunds", "disputes"] as const;
export type ActivityKind = (typeof ACTIVITY_KINDS)[number];

/** A payment, a refund or a dispute in one of the provider's lists. */
export type Activity = {
  reference: string;
  amountCents: number;
  currency: string;
  /** Whether its money has moved and stays so. For a dispute, that is whether it has been withdrawn. */
  moved: boolean;
  /** Whether it is a payment whose money is still on its way. */
  processing: boolean;
  /** The provider's id for the payment that it is, or is about. */
  paymentReference: string;
  /** Which of our payments that is. */
  payment: RecordReference;
  billedFor: BilledFor;
  /** Whether all of that payment has gone back to the customer. */
  paymentReturned: boolean;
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
  /** The method as the provider has it now, or null if it is no longer its customer's. */
  describeMethod(method: SavedMethod): Promise<SavedMethod | null>;
  /** Makes the method unusable at the provider. Doing that twice is harmless. */
  detachMethod(method: SavedMethod): Promise<void>;
  charge(payment: Charge, token: string, payer: string): Promise<Outcome>;
  openPage(payment: Charge, page: NonNullable<Payment["page"]>, payer: string): Promise<Outcome>;
  closePage(payment: Payment, reference: string): Promise<Outcome>;
  readPayment(payment: Payment, reference: string): Promise<Outcome>;
  /** Looks for a payment whose reply never came. Null proves that there is none. */
  searchPayment(payment: Payment, payer: string): Promise<string | null>;
  refund(refund: Refund, paymentReference: string): Promise<Outcome>;
  findRefund(refund: Refund, paymentReference: string): Promise<Outcome | null>;
  openSetup(setup: Setup, payer: string): Promise<{ url: string; reference: string }>;
  findSetup(reference: string): Promise<SetupResult | null>;
  /** A page of what has happened since a real time, newest first. What is not this merchant's is left out. */
  listActivity(kind: ActivityKind, since: number, cursor?: string): Promise<ProviderListPage<Activity>>;
  /** Has the provider send its webhooks here. Null if it cannot reach us. Missing where each payment names the address. */
  createWebhookEndpoint?(): Promise<Required<Omit<Secrets, "key">> | null>;
  deleteWebhookEndpoint?(id: string): Promise<void>;
  /** Null for a webhook about something that is not this merchant's. Refuses one that is not genuine. */
  readWebhook(delivery: IncomingWebhook): Promise<GatewayEvent | null>;
};

export type ClaimedMethod = SavedMethod & { payer: string };
