import { type Interval, sameInterval, type Time } from "../calendar";
import { type Draft, newVersion } from "../draft";
import type { FixedComponent, Plan } from "../model/catalogue";
import { isUnsettled } from "../model/payment";
import type { Attributes, Subscription } from "../model/subscription";
import { customerMaySet, PLEDGE_FIELDS } from "../pledges";
import type { Recurrence } from "../recurrence";
import { refuse } from "../refusal";
import { checkTerms, currentPeriod, feesOf, fixedComponentsOf, mainComponentOf } from "../terms";
import { cancel, revoke } from "./cancellation";
import { stopChasing } from "./ending";
import { reactivate } from "./renew-now";
import { moveRenewal } from "./reschedule";
import { given } from "./start";

/** Edits that charge nothing. A new price shows at once and is billed from the next renewal. */
export type Amendment = {
  attributes?: Partial<Attributes>;
  /** For the base item as a whole, whatever its quantity. */
  amountCents?: number;
  interval?: Interval;
  /** The number of instalments; null makes it go on for ever. */
  instalments?: number | null;
  currency?: string;
  fixedTaxCents?: number | null;
  plan?: Plan;
  renewsAt?: Time;
  startedAt?: Time;
  cyclesPaid?: number;
  customerId?: number;
  /** False cancels at the end of the period; true revokes that, or brings an ended subscription back. */
  active?: boolean;
  /** The date to record as when the cancellation was asked for. */
  canceledAt?: Time;
};

function recurrenceAfter(
  current: Recurrence | null,
  { interval, instalments }: Amendment,
): Recurrence | null {
  const calendar = current && (!interval || sameInterval(current, interval)) ? current : interval;
  if (!calendar) return null;
  return {
    unit: calendar.unit,
    every: calendar.every,
    count: instalments === undefined ? (current?.count ?? null) : instalments,
  };
}

/** Gives the base item an amount and an interval of its own. The period that is running stays as it was billed. */
function reprice(subscription: Subscription, amendment: Amendment): void {
  const { terms } = subscription;
  const { base } = terms;
  const main = mainComponentOf(base);
  const totalCents = (main?.amountCents ?? 0) * base.quantity;
  const amountCents = amendment.amountCents ?? totalCents;
  const recurrence = recurrenceAfter(main?.recurrence ?? null, amendment);
  const currency = amendment.currency ?? terms.currency;
  const sameRule =
    JSON.stringify(recurrence) === JSON.stringify(recurrenceAfter(main?.recurrence ?? null, {}));
  if (amountCents === totalCents && sameRule && currency === terms.currency) return;
  if (subscription.pendingOn === "purchase") refuse("wrong_state", "The purchase has not been paid yet");
  if (!main) refuse("wrong_state", "The subscription has no fixed fee to change");
  if (currency !== terms.currency) changeCurrency(subscription, currency);

  const period = currentPeriod(subscription);
  const fee = subscription.fees.filter(({ itemId }) => itemId === base.id)[
    fixedComponentsOf(base).indexOf(main)
  ];
  const newInterval = recurrence && !(main.recurrence && sameInterval(main.recurrence, recurrence));
  const { quantity } = base;
  const divides = amountCents % quantity === 0;
  // An amount that does not divide by the seats becomes one flat fee, and any other fee follows suit.
  const repriced = (component: FixedComponent): FixedComponent =>
    component === main
      ? { type: "fixed", amountCents: divides ? amountCents / quantity : amountCents, recurrence }
      : { ...component, amountCents: component.amountCents * (divides ? 1 : quantity) };
  const components = base.components.map((component) =>
    component.type === "fixed" ? repriced(component) : component,
  );
  terms.base = { ...base, priceId: null, quantity: divides ? quantity : 1, components };
  checkTerms(terms);
  if (fee) Object.assign(fee, { amountCents, recurrence, finished: fee.finished && recurrence === null });
  else subscription.fees.push(...feesOf(terms.base, period));
  if (newInterval) subscription.anchor = fee?.billedUntil ?? period.end;
  subscription.scheduledChange = null;
}

function changeCurrency(subscription: Subscription, currency: string): void {
  const { base, addOns, coupon } = subscription.terms;
  if (addOns.length > 0 || base.components.length > 1 || (coupon && "currency" in coupon.discount)) {
    refuse(
      "currency_mismatch",
      "Other parts of the subscription are priced in its present currency",
      "currency",
    );
  }
  subscription.terms.currency = currency;
  subscription.periodDiscount = null;
  // What was billed in one currency cannot be credited against another.
  for (const fee of subscription.fees) fee.spans = [];
}

/** What was billed so far stays between the merchant and the previous customer. */
function transfer(draft: Draft, customerId: number): void {
  const { subscription } = draft;
  stopChasing(draft);
  if (
    draft.payments.some(isUnsettled) ||
    (subscription.status === "pending" && subscription.pendingOn !== "start")
  ) {
    refuse("payment_in_progress", "A payment is under way; wait until it has succeeded or failed");
  }
  subscription.customerId = customerId;
  subscription.paymentMethodId = null;
  subscription.blockedMethodId = null;
  for (const fee of subscription.fees) fee.spans = [];
}

function requireOwnAmount(
  { actor, subscription }: Draft,
  { amountCents, interval, renewsAt }: Amendment,
): void {
  if (actor.type !== "customer") return;
  const { base } = subscription.terms;
  const allowed = customerMaySet(subscription);
  const main = mainComponentOf(base);
  const changed = {
    amount: amountCents !== undefined && amountCents !== (main?.amountCents ?? 0) * base.quantity,
    period: interval !== undefined && !(main?.recurrence && sameInterval(main.recurrence, interval)),
    renews: renewsAt !== undefined && renewsAt !== currentPeriod(subscription).end,
  };
  const field = PLEDGE_FIELDS.find((name) => changed[name] && !allowed.includes(name));
  if (field) refuse("forbidden", `The merchant sets this subscription's ${field}`, field);
}

function amendTerms(draft: Draft, amendment: Amendment): void {
  const { subscription, actor } = draft;
  const { terms } = subscription;
  const { plan, fixedTaxCents } = amendment;
  const [before, baseBefore] = [JSON.stringify(terms), terms.base];
  reprice(subscription, amendment);
  if (terms.base !== baseBefore && actor.type !== "customer") terms.ownAmount = false;
  if (plan && plan.id !== terms.base.planId) {
    terms.base = { ...terms.base, planId: plan.id, name: plan.name, credits: plan.credits };
  }
  if (fixedTaxCents !== undefined) terms.fixedTaxCents = fixedTaxCents;
  if (JSON.stringify(terms) !== before) newVersion(draft, "amendment");
}

/** Applies an amendment. A value that is the same as before changes nothing. */
export function amend(draft: Draft, amendment: Amendment): void {
  const { subscription } = draft;
  const { customerId, cyclesPaid, renewsAt, active, canceledAt } = amendment;
  requireOwnAmount(draft, amendment);
  if (customerId !== undefined && customerId !== subscription.customerId) transfer(draft, customerId);
  Object.assign(subscription, given(amendment.attributes ?? {}));
  amendTerms(draft, amendment);
  if (cyclesPaid !== undefined) {
    for (const fee of subscription.fees.filter(({ recurrence }) => recurrence)) {
      fee.timesBilled = Math.max(0, fee.timesBilled + cyclesPaid - subscription.cyclesPaid);
    }
    subscription.cyclesPaid = cyclesPaid;
  }
  // Once billing has begun the start is only a fact on record. Before that it is the first renewal.
  if (subscription.status !== "pending")
    subscription.startedAt = amendment.startedAt ?? subscription.startedAt;
  const moved =
    renewsAt !== undefined &&
    renewsAt !== currentPeriod(subscription).end &&
    renewsAt !== subscription.paidUntil;
  if (moved && (subscription.status === "paused" || subscription.pendingOn === "purchase")) {
    refuse("wrong_state", `The renewal of a ${subscription.status} subscription cannot be moved`);
  }
  if (moved && subscription.status === "ended") subscription.paidUntil = renewsAt;
  else if (moved) moveRenewal(draft, renewsAt);
  if (active === true && subscription.status === "ended") reactivate(draft);
  else if (active === true) revoke(draft);
  else if (active === false && subscription.status !== "ended") cancel(draft, {});
  if (canceledAt !== undefined && subscription.cancellation)
    subscription.cancellation.requestedAt = canceledAt;
}
