import type { Time } from "../core/calendar";
import type { Campaign, TaxRate } from "./catalogue";
import type { Dispute } from "./dispute";
import type { BillingEvent } from "./event";
import type { BalanceMove, Credited, CreditNote, Invoice, Party } from "./invoice";
import type { Payment, Refund } from "./payment";
import type { BlockChange, PaymentMethod } from "./payment-method";
import type { Settings } from "./settings";
import type { Actor, Subscription, Version } from "./subscription";
import type { UsageTotal } from "./usage";

/** What the rules know of the customer. */
export type Buyer = {
  id: number;
  party: Party;
  /** Credit in minor units, by currency. */
  balances: Record<string, number>;
  /** What is carried forward to their next invoice, by currency. */
  carried: Record<string, number>;
  /** The subscription's own method, or else the customer's default. */
  method: PaymentMethod | null;
  /** Whether any of their invoices is overdue or written off. It is loaded only when they add something themselves. */
  inArrears?: boolean;
};

/** A subscription, with the records that a decision about it may read or change. */
export type SubscriptionState = {
  subscription: Subscription;
  buyer: Buyer;
  invoices: Invoice[];
  /** The credit notes on those invoices. */
  credited: Credited[];
  payments: Payment[];
  refunds: Refund[];
  disputes: Dispute[];
  usage: UsageTotal[];
};

/** Everything else that a decision depends on. */
export type DecisionContext = {
  /** The merchant's time. */
  now: Time;
  /** The real time, which only idempotency keys go by. */
  wallClock: Time;
  actor: Actor;
  settings: Settings;
  seller: Invoice["seller"];
  taxRates: TaxRate[];
  campaigns: Campaign[];
  /**
   * Whether notifications are emailed. If so, `lastNotified` is set when the email has gone, and not by the
   * decision.
   */
  sendsEmail: boolean;
  /** New records are numbered from here. */
  firstId: number;
};

/** A condition that spans subscriptions, which the database checks again as it commits. */
export type Guard = "only_subscription" | "first_trial";

/** The rows that a decision adds, besides the subscription's next state. */
export type Effects = {
  versions: Version[];
  creditNotes: CreditNote[];
  events: BillingEvent[];
  methods: PaymentMethod[];
  blockChanges: BlockChange[];
  balanceMoves: BalanceMove[];
  /** Negative when an invoice takes the amount over. */
  carries: { customerId: number; currency: string; cents: number }[];
  redemptions: { couponId: number; count: number }[];
  donations: { campaignId: number; cents: number }[];
  guards: Guard[];
};

/** The result of a decision, ready to commit. */
export type Decision = {
  /** Null for a new subscription. */
  before: SubscriptionState | null;
  after: SubscriptionState;
  effects: Effects;
  /** The next time that a task is due or a payment needs checking. */
  dueAt: Time | null;
  now: Time;
  /** The decision numbered its new records from `firstId` up to, but not including, `nextId`. */
  firstId: number;
  nextId: number;
};
