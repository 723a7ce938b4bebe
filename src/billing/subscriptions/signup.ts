import { checkTerms, itemOf, itemsOf, type Offer, recurringChargesOf } from "../catalogue/items";
import { awaitPurchase } from "../checkout/purchase";
import { DAY, type Time } from "../core/calendar";
import { Refusal } from "../core/refusal";
import { couponInForce } from "../invoicing/discount";
import type { Coupon } from "../model/catalogue";
import { type Draft, draftOf, emit, newVersion, takeId } from "../model/draft";
import type { GatewayName } from "../model/payment";
import type { Buyer, DecisionContext } from "../model/state";
import type { Attributes, Subscription } from "../model/subscription";
import { automaticMethod } from "../payments/dunning";
import { startMeters, syncMeters } from "../usage/meters";
import { redeem } from "./changes/plan-change";
import { setRenewal } from "./changes/reschedule";
import { billBoundary } from "./renewal";

/** How a subscription comes to be paid for at first. */
export type Opening =
  /** Billed from its start. `trialDays` always holds; `planTrialDays` only for a customer's first trial. */
  | { type: "billed"; trialDays?: number; planTrialDays?: number }
  /** Pending until its buyer pays. */
  | { type: "purchase"; token: string; optionId: number; gateway: GatewayName }
  /** Already paid for somewhere else: nothing is charged before `paidUntil`. */
  | {
      type: "carried_over";
      paidUntil: Time;
      /** Where its periods count from, if not from its start. It is kept only if `paidUntil` falls on one. */
      anchor?: Time;
      trialEnd?: Time;
      /** Billing has yet to begin: `paidUntil` is the end of its trial, or a start that is still to come. */
      unbilled?: boolean;
      pause?: { since: Time; until: Time | null };
      /** The billing periods that its coupon has discounted so far. */
      couponPeriods?: number;
      cyclesPaid?: number;
      canceledAt?: Time;
      endedAt?: Time;
      /** It does not renew, though no date of cancellation is known. */
      inactive?: boolean;
      /** Keeps its events from webhooks and email. */
      silent?: boolean;
    };

/** A request for a new subscription. */
export type Signup = {
  customerId: number;
  base: Offer;
  opening: Opening;
  addOns?: Offer[];
  /** Defaults to now. */
  startAt?: Time;
  coupon?: Coupon;
  fixedTaxCents?: number | null;
  ownAmount?: boolean;
  /** Refuses a customer who already has a subscription that has not ended. */
  exclusive?: boolean;
  /** The id that it had in the system it is imported from, which the database keeps unique. */
  importId?: string;
  attributes?: Partial<Attributes>;
};

/** What the customer's other subscriptions mean for a new one. */
export type CustomerHistory = { liveSubscriptionId: number | null; hadTrial: boolean };

const DEFAULT_ATTRIBUTES: Attributes = {
  paymentMethodId: null,
  notifyOnRenewal: true,
  brand: null,
  note: null,
  metadata: {},
  orderId: null,
  campaignId: null,
  paymentPlan: false,
  cyclesDue: null,
};

/** The entries of an object that have a value. */
export function definedFields<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function blankSubscription(signup: Signup, { firstId, now }: DecisionContext): Subscription {
  const { currency } = signup.base;
  const startedAt = signup.startAt ?? now;
  return {
    ...DEFAULT_ATTRIBUTES,
    ...definedFields(signup.attributes ?? {}),
    id: firstId,
    customerId: signup.customerId,
    importId: signup.importId ?? null,
    revision: 0,
    versionNumber: 0,
    status: "pending",
    pendingOn: "start",
    terms: {
      currency,
      base: itemOf(signup.base, firstId + 1, currency),
      addOns: [],
      featureOverrides: null,
      coupon: null,
      fixedTaxCents: signup.fixedTaxCents ?? null,
      ownAmount: signup.ownAmount ?? false,
    },
    scheduledChange: null,
    cancellation: null,
    addOnCancellations: [],
    endedAddOnIds: [],
    pause: null,
    purchase: null,
    anchor: startedAt,
    skipUntil: null,
    fees: [],
    meters: [],
    couponPeriods: 0,
    startedAt,
    trialEnd: null,
    paidUntil: null,
    invoicedUntil: null,
    cyclesPaid: 0,
    blockedMethodId: null,
    failure: null,
    noticeFor: null,
    lastNotified: null,
    mrr: null,
    endedAt: null,
    endReason: null,
    deletedAt: null,
    createdAt: now,
    updatedAt: now,
  };
}

/** The start has come: access begins, with the trial if there is one. */
export function begin(draft: Draft, at: Time): void {
  const { subscription } = draft;
  subscription.pendingOn = null;
  subscription.status = (subscription.trialEnd ?? at) > at ? "trialing" : "active";
  startMeters(draft, at);
}

/** Bills the period that holds now. Where there is a method to charge, access waits for that payment. */
export function billFirstPeriod(draft: Draft): void {
  const { subscription } = draft;
  const invoice = billBoundary(draft, draft.now, { reason: "start" });
  if (invoice?.status !== "open" || !automaticMethod(draft)) return;
  subscription.status = "pending";
  subscription.pendingOn = "payment";
}

type CarriedOver = Extract<Opening, { type: "carried_over" }>;

/** One that will not renew runs out its paid time, and if that is over it arrives ended, with no event of its own. */
function carryOverEnd(draft: Draft, { paidUntil, canceledAt, endedAt, inactive }: CarriedOver): void {
  const { subscription, now } = draft;
  if (canceledAt === undefined && endedAt === undefined && !inactive) return;
  const at = endedAt ?? paidUntil;
  // One that only lapsed was never cancelled by anyone.
  const requestedAt = canceledAt ?? (at > now ? now : endedAt);
  if (requestedAt !== undefined) subscription.cancellation = { at, requestedAt, byCustomer: false };
  if (at > now) return;
  Object.assign(subscription, { status: "ended", endedAt: at, endReason: "canceled" });
  Object.assign(subscription, { meters: [], skipUntil: null, pendingOn: null, pause: null });
  subscription.trialEnd &&= Math.min(subscription.trialEnd, at);
}

/** Counts the time until `paidUntil` as billed. What it owed before today is not. */
function carryOverBilling(draft: Draft, opening: CarriedOver): void {
  const { subscription, now } = draft;
  const { paidUntil, cyclesPaid = 0, couponPeriods = 0, anchor = subscription.startedAt } = opening;
  Object.assign(subscription, {
    status: "active",
    pendingOn: null,
    paidUntil,
    cyclesPaid,
    couponPeriods,
    anchor,
  });
  const discount = couponPeriods > 0 ? (couponInForce(subscription)?.discount ?? null) : null;
  for (const charge of subscription.fees) {
    charge.discount = discount;
    charge.timesBilled = cyclesPaid;
    charge.finished = charge.recurrence === null;
    if (charge.finished) charge.billedUntil = Math.min(charge.billedUntil, now);
  }
  setRenewal(draft, paidUntil);
  if (subscription.startedAt <= now) startMeters(draft, now);
  else syncMeters(draft, now);
}

/** Takes up a subscription in the middle of its life, or a paused one where its pause began. */
function carryOver(draft: Draft, opening: CarriedOver): void {
  const { subscription } = draft;
  const { unbilled, pause } = opening;
  const now = pause?.since ?? draft.now;
  if (!unbilled) carryOverBilling({ ...draft, now }, opening);
  else if (subscription.startedAt <= now) begin(draft, now);
  if (pause) Object.assign(subscription, { status: "paused", pendingOn: null, pause });
  carryOverEnd(draft, opening);
}

function grantTrial(draft: Draft, opening: Opening, { hadTrial }: CustomerHistory): void {
  const { subscription } = draft;
  if (opening.type === "carried_over") {
    subscription.trialEnd = opening.trialEnd ?? null;
    if (opening.unbilled) subscription.anchor = opening.paidUntil;
  }
  if (opening.type !== "billed") return;
  const days = opening.trialDays ?? (hadTrial ? 0 : (opening.planTrialDays ?? 0));
  if (days === 0) return;
  if (opening.trialDays === undefined) draft.effects.guards.push("first_trial");
  subscription.trialEnd = subscription.startedAt + days * DAY;
  subscription.anchor = subscription.trialEnd;
}

/** Drafts a new subscription. */
export function draftSignup(
  signup: Signup,
  buyer: Buyer,
  history: CustomerHistory,
  context: DecisionContext,
): Draft {
  const { opening } = signup;
  if (signup.exclusive && history.liveSubscriptionId !== null) {
    throw new Refusal({
      code: "subscription_exists",
      message: "Subscription already exists for this customer",
      subscriptionId: history.liveSubscriptionId,
    });
  }
  const state = {
    subscription: blankSubscription(signup, context),
    buyer,
    invoices: [],
    payments: [],
    refunds: [],
    usage: [],
  };
  const draft = draftOf(state, { ...context, firstId: context.firstId + 2 });
  const { subscription, now } = draft;
  const { terms, startedAt } = subscription;
  if (signup.exclusive) draft.effects.guards.push("only_subscription");
  terms.addOns = (signup.addOns ?? []).map((offer) => itemOf(offer, takeId(draft), terms.currency));
  checkTerms(terms);
  if (signup.coupon) redeem(draft, signup.coupon, "couponCode");
  grantTrial(draft, opening, history);
  subscription.fees = itemsOf(terms).flatMap((item) =>
    recurringChargesOf(item, { start: startedAt, end: subscription.anchor }),
  );
  newVersion(draft, "created");
  emit(
    draft,
    "subscription.created",
    opening.type === "carried_over" && opening.silent ? { silent: true } : {},
  );

  if (opening.type === "purchase") awaitPurchase(draft, opening);
  else if (opening.type === "carried_over") carryOver(draft, opening);
  else if (startedAt <= now) {
    begin(draft, now);
    if (subscription.status === "active") billFirstPeriod(draft);
  }
  return draft;
}
