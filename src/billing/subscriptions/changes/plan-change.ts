import { checkTerms, itemOf, offerOf, usageComponentsOf } from "../../catalogue/items";
import { HOUR, type Time } from "../../core/calendar";
import { refuse, wrongState } from "../../core/refusal";
import type { FeatureGrant, Plan, Price } from "../../model/catalogue";
import { type Draft, newVersion, takeId } from "../../model/draft";
import type { Offer } from "../../model/signup";
import type { Item, Terms, Version } from "../../model/subscription";
import { syncMeters } from "../../usage/meters";
import { bill } from "../bill";
import { currentPeriod } from "../periods";
import { billBoundary } from "../renewal";
import { requireChangeable, requireNotEnded } from "../status";
import { replaceItems } from "./replace-items";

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
    .map(({ start }) => start)
    .filter((start) => start <= now);
  if (previewedAt < Math.max(now - PREVIEW_LIFETIME, updatedAt, ...periodStarts)) {
    wrongState("preview_outdated", "The preview is out of date; preview the change again", "prorationDate");
  }
}

/** Changes the items now, settles the difference, and records the new version. */
export function changeItems(
  draft: Draft,
  items: Pick<Terms, "base" | "addOns">,
  reason: Version["reason"],
  from: Time = draft.now,
): void {
  const { subscription, now } = draft;
  requireChangeable(subscription);
  // A renewal cannot refuse a scheduled change, so the add-ons must be valid with its base item too.
  if (subscription.scheduledChange)
    checkTerms({ ...subscription.terms, ...items, base: subscription.scheduledChange.base });
  const { restart, ...owed } = replaceItems(draft, items, from, "in_period");
  newVersion(draft, reason);
  if (restart) billBoundary(draft, from, { reason: "change", ...owed });
  else {
    if (subscription.pendingOn !== "start") syncMeters(draft, now);
    bill(draft, { reason: "change", ...owed });
  }
  realignScheduledChanges(draft);
}

/** When an add-on's own period ends, with any time paid ahead. */
export function addOnEnd({ subscription }: Draft, itemId: number): number {
  const priced = subscription.terms.addOns.filter(({ id }) => id === itemId).flatMap(usageComponentsOf);
  const ends = [
    ...subscription.fees
      .filter((charge) => charge.itemId === itemId && !charge.finished)
      .map((charge) => charge.billedUntil),
    ...subscription.meters
      .filter((open) => priced.some(({ meter }) => meter === open.meter))
      .map(({ end }) => end),
  ];
  return ends.length > 0 ? Math.max(...ends) : currentPeriod(subscription).end;
}

/** Moves scheduled cancellations and changes to the end of the period, after that has moved. */
export function realignScheduledChanges(draft: Draft): void {
  const { subscription } = draft;
  const { end } = currentPeriod(subscription);
  if (subscription.cancellation) subscription.cancellation.at = end;
  if (subscription.scheduledChange) subscription.scheduledChange.at = end;
  for (const cancellation of subscription.addOnCancellations)
    cancellation.at = addOnEnd(draft, cancellation.itemId);
}

function reprice(draft: Draft, base: Item, reason: Version["reason"], from?: Time): void {
  const { subscription } = draft;
  // A change made now replaces one that was scheduled.
  subscription.scheduledChange = null;
  subscription.terms.ownAmount = false;
  changeItems(draft, { base, addOns: subscription.terms.addOns }, reason, from);
}

/** Moves to another plan or quantity, now with proration or at the end of the period without. */
export function changePlan(draft: Draft, { to, quantity, when, prorationDate }: PlanChange): void {
  const { subscription } = draft;
  const { terms } = subscription;
  requireChangeable(subscription);
  if (when === "now" && prorationDate !== undefined) requireFreshPreview(draft, prorationDate);
  const seats = quantity ?? terms.base.quantity;
  const base = to
    ? itemOf(offerOf(to.plan, to.price, seats), terms.base.id, terms.currency)
    : { ...terms.base, quantity: seats };
  const unchanged =
    base.priceId === terms.base.priceId && base.planId === terms.base.planId && seats === terms.base.quantity;
  if (unchanged) subscription.scheduledChange = null;
  else if (when === "now") reprice(draft, base, "change", prorationDate);
  else {
    if (subscription.cancellation) {
      wrongState(
        "cancellation_scheduled",
        "The subscription ends with this period; revoke the cancellation first",
      );
    }
    checkTerms({ ...terms, base });
    subscription.scheduledChange = { at: currentPeriod(subscription).end, base };
  }
}

/** Bills the same plan, with the same features and allowances, at another price from now on. */
export function overridePrice(draft: Draft, price: Price): void {
  const { base, currency } = draft.subscription.terms;
  const { id: priceId, taxInclusive, components } = price;
  const offer = { ...base, priceId, taxInclusive, components, currency: price.currency };
  reprice(draft, itemOf(offer, base.id, currency), "price");
}

/** Replaces the plan's whole list of features, or with null goes back to it. */
export function overrideFeatures(draft: Draft, features: FeatureGrant[] | null): void {
  requireNotEnded(draft.subscription);
  draft.subscription.terms.featureOverrides = features;
  newVersion(draft, "features");
}

/** Adds an add-on, charged for what is left of its period. */
export function addItem(draft: Draft, offer: Offer): void {
  const { terms, cancellation } = draft.subscription;
  const { base, addOns, currency } = terms;
  const endsAt = cancellation?.at ?? Infinity;
  changeItems(draft, { base, addOns: [...addOns, itemOf(offer, takeId(draft), currency)] }, "add_on");
  if ((cancellation?.at ?? 0) > endsAt) {
    wrongState(
      "add_on_outlasts_subscription",
      "The add-on's period would outlast the subscription; revoke the cancellation first",
    );
  }
}
