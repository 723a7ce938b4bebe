import { checkTerms, itemOf, itemsOf } from "../catalogue/items";
import { awaitPurchase } from "../checkout/purchase";
import { DAY } from "../core/calendar";
import { definedFields } from "../core/plain";
import { Refusal } from "../core/refusal";
import { type Draft, emit, newVersion, takeId } from "../model/draft";
import type { CustomerHistory, Opening, Signup } from "../model/signup";
import type { Buyer, DecisionContext } from "../model/state";
import type { Attributes, Subscription } from "../model/subscription";
import { setAnchor } from "./anchor";
import { carryOver } from "./carry-over";
import { redeem } from "./coupons";
import { draftOf } from "./open-draft";
import { recurringChargesOf } from "./recurring-charges";
import { begin, billFirstPeriod } from "./start";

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
    resumed: [],
    skipUntil: null,
    fees: [],
    billed: [],
    meters: [],
    pastPauses: [],
    couponPeriods: 0,
    periodInvoiced: false,
    periodDiscount: null,
    amountsOff: [],
    serial: 0,
    changes: 0,
    reverted: null,
    startedAt,
    trialEnd: null,
    paidUntil: null,
    invoicedUntil: null,
    cyclesPaid: 0,
    expiryNoticeFor: null,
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

function grantTrial(draft: Draft, opening: Opening, { hadTrial }: CustomerHistory): void {
  const { subscription } = draft;
  if (opening.type === "carried_over") {
    subscription.trialEnd = opening.trialEnd ?? null;
    if (opening.unbilled) setAnchor(subscription, opening.paidUntil);
  }
  if (opening.type !== "billed") return;
  const days = opening.trialDays ?? (hadTrial ? 0 : (opening.planTrialDays ?? 0));
  if (days === 0) return;
  if (opening.trialDays === undefined) draft.effects.guards.push("first_trial");
  subscription.trialEnd = subscription.startedAt + days * DAY;
  setAnchor(subscription, subscription.trialEnd);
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
    credited: [],
    payments: [],
    refunds: [],
    disputes: [],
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
