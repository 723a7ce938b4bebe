import { checkTerms, isSamePrice, itemOf, longestInterval, offerOf } from "../../catalogue/items";
import { HOUR, roughYears, sameInterval, type Time, wholeSeconds } from "../../core/calendar";
import { deepEqual } from "../../core/plain";
import { refuse, wrongState } from "../../core/refusal";
import type { FeatureGrant, Plan, Price } from "../../model/catalogue";
import { type Draft, newVersion, takeId } from "../../model/draft";
import type { Invoice } from "../../model/invoice";
import type { Offer } from "../../model/signup";
import type { Item, Subscription, Version } from "../../model/subscription";
import { automaticMethod } from "../../payments/methods";
import { syncMeters } from "../../usage/meters";
import { periodOf } from "../anchor";
import { bill } from "../bill";
import { followPlanEnd, periodOfItem, planEnd, planPeriod, pricedFrom } from "../periods";
import { billBoundary } from "../renewal";
import { isUnbilled, requireChangeable, requireNotEnded } from "../status";
import type { Items } from "./replace-items";
import { replaceItems } from "./replace-items";
import { undoOf } from "./undo";

/** A move to another plan, another number of seats, or both. */
export type PlanChange = {
  to: { plan: Plan; price: Price } | null;
  quantity: number | null;
  when: "now" | "period_end";
  /** The time of a preview. Prorating from then costs what it showed, though the clock has run on. */
  prorationDate?: Time;
};

const PREVIEW_LIFETIME = HOUR;

/** Refuses the time of a preview that no longer describes the subscription. */
function requireFreshPreview({ subscription, now }: Draft, previewedAt: Time): void {
  const { fees, meters, updatedAt } = subscription;
  if (previewedAt > now)
    refuse("invalid_request", "prorationDate must not be in the future", "prorationDate");
  const periodStarts = [...fees.map(({ period }) => period), ...meters]
    .map(({ start }) => wholeSeconds(start))
    .filter((start) => start <= now);
  if (previewedAt < Math.max(now - PREVIEW_LIFETIME, updatedAt, ...periodStarts)) {
    wrongState("preview_outdated", "The preview is out of date; preview the change again", "prorationDate");
  }
}

/** What a customer adds must be paid for at once, unless they pay by invoice. */
function requirePayable(draft: Draft, invoice: Invoice | null): void {
  if (draft.actor.type !== "customer" || invoice?.status !== "open") return;
  if (!automaticMethod(draft) && draft.buyer.method?.gateway !== "offline")
    refuse("no_payment_method", "A payment method that can be charged is needed first");
}

function requireNoArrears({ actor, buyer }: Draft): void {
  if (actor.type === "customer" && buyer.inArrears)
    wrongState("invoice_overdue", "An invoice is overdue; pay it first");
}

/**
 * Once a plan's instalments are over, its period is a shorter one or an add-on's. The next plan has its own again, and a
 * cancellation must move there before it cuts the new fees short.
 */
function moveCancellation(subscription: Subscription, next: Item, at: Time): void {
  const { cancellation, terms } = subscription;
  const [interval, running] = [longestInterval([next]), planPeriod(subscription).interval];
  const samePrice = deepEqual(terms.base.components, next.components);
  if (!cancellation || !interval || samePrice || isUnbilled(subscription)) return;
  if (!running || !sameInterval(running, interval))
    cancellation.at = periodOf(subscription, interval, at).end;
}

/** Changes the items now, settles the difference, and records the new version. */
export function changeItems(
  draft: Draft,
  items: Items,
  reason: Version["reason"],
  requestedAt: Time = draft.now,
): void {
  const { subscription, now } = draft;
  requireChangeable(subscription);
  // A renewal cannot refuse a scheduled change, so the add-ons must be valid with its base item too.
  if (subscription.scheduledChange)
    checkTerms({ ...subscription.terms, ...items, base: subscription.scheduledChange.base });
  const from = pricedFrom(subscription, requestedAt);
  const undo = undoOf(draft, items.base);
  const end = planEnd(subscription);
  moveCancellation(subscription, items.base, from);
  const { restart, changed } = replaceItems(draft, items, from);
  if (undo.plan) subscription.terms.ownAmount = false;
  newVersion(draft, reason);
  if (!restart && subscription.pendingOn !== "start") syncMeters(draft, now);
  // A decline voids the invoice of a customer's change, so it must not take their usage with it.
  const invoice = restart
    ? billBoundary(draft, from, { reason: "change", restart, changed, undo, holdUsage: undo.byCustomer })
    : bill(draft, { reason: "change", changed, undo });
  if (undo.plan) followPlanEnd(subscription, end, now);
  if (invoice) requireNoArrears(draft);
  requirePayable(draft, invoice);
}

function replacePlan(draft: Draft, base: Item, reason: Version["reason"], from?: Time): void {
  changeItems(draft, { base, addOns: draft.subscription.terms.addOns }, reason, from);
}

/** Moves to another plan or quantity, now with proration or at the end of the period without. */
export function changePlan(draft: Draft, { to, quantity, when, prorationDate }: PlanChange): void {
  const { subscription } = draft;
  const { terms } = subscription;
  requireChangeable(subscription);
  if (when === "now" && prorationDate !== undefined) requireFreshPreview(draft, prorationDate);
  const { scheduledChange: scheduled } = subscription;
  const seats = quantity ?? terms.base.quantity;
  const named = to && itemOf(offerOf(to.plan, to.price, seats), terms.base.id, terms.currency);
  const base = named ?? { ...terms.base, quantity: seats };
  // A request that names no price leaves a scheduled change of price in place.
  const waiting =
    !to && scheduled && !isSamePrice(scheduled.base, terms.base)
      ? { ...scheduled, base: { ...scheduled.base, quantity: seats } }
      : null;
  if (waiting) checkTerms({ ...terms, base: waiting.base });
  subscription.scheduledChange = waiting;
  if (isSamePrice(base, terms.base) && seats === terms.base.quantity) return;
  if (when === "now") replacePlan(draft, base, "change", prorationDate);
  else schedule(draft, waiting?.base ?? base);
}

function schedule({ subscription, now }: Draft, base: Item): void {
  if (subscription.cancellation) {
    wrongState(
      "cancellation_scheduled",
      "The subscription ends with this period; revoke the cancellation first",
    );
  }
  checkTerms({ ...subscription.terms, base });
  subscription.scheduledChange = { at: Math.max(planEnd(subscription), now), base };
}

/** Bills the same plan, with the same features and allowances, at another price from now on. */
export function overridePrice(draft: Draft, price: Price): void {
  const { base, currency } = draft.subscription.terms;
  const { id: priceId, taxInclusive, components } = price;
  const offer = { ...base, priceId, taxInclusive, components, currency: price.currency };
  draft.subscription.scheduledChange = null;
  replacePlan(draft, itemOf(offer, base.id, currency), "price");
}

/** Replaces the plan's whole list of features, or with null goes back to it. */
export function overrideFeatures(draft: Draft, features: FeatureGrant[] | null): void {
  requireNotEnded(draft.subscription);
  draft.subscription.terms.featureOverrides = features;
  newVersion(draft, "features");
}

/** Adds an add-on, charged for what is left of its period. */
export function addItem(draft: Draft, offer: Offer): void {
  const { subscription } = draft;
  const { base, addOns, currency } = subscription.terms;
  const item = itemOf(offer, takeId(draft), currency);
  const plan = planPeriod(subscription);
  requireNoArrears(draft);
  changeItems(draft, { base, addOns: [...addOns, item] }, "add_on");
  const own = periodOfItem(subscription, item.id);
  const isLonger =
    own?.interval && roughYears(own.interval) > (plan.interval ? roughYears(plan.interval) : 0);
  if (isLonger && own.end > (subscription.cancellation?.at ?? Infinity)) {
    wrongState(
      "add_on_outlasts_subscription",
      "The add-on's period would outlast the subscription; revoke the cancellation first",
    );
  }
}
