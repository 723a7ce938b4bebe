import type { Time } from "../../core/calendar";
import { deepCopy, deepEqual, definedFields } from "../../core/plain";
import { refuse, wrongState } from "../../core/refusal";
import type { Plan } from "../../model/catalogue";
import { type Draft, emit, newVersion } from "../../model/draft";
import { isUnsettled } from "../../model/payment";
import type { Attributes, Subscription } from "../../model/subscription";
import { customerMaySet, PLEDGE_FIELDS } from "../../pledges/pledge";
import { countAsPaidElsewhere } from "../../proration/paid-elsewhere";
import { cancel, revoke } from "../cancellation";
import { stopDunning } from "../ending";
import { setPaidUntil } from "../paid-until";
import { unpause } from "../pause";
import { billingCycle, currentPeriod } from "../periods";
import { billsAgain } from "../recurring-charges";
import { reactivate } from "../renew-now";
import { requireChangeable } from "../status";
import {
  type CustomPrice,
  currentPriceOf,
  isNewInterval,
  mainChargeOf,
  setCustomPrice,
} from "./custom-price";
import { moveRenewal, moveStart } from "./reschedule";

/** Edits that charge nothing. A new price shows at once and is billed from the next renewal. */
export type Amendment = CustomPrice & {
  attributes?: Partial<Attributes>;
  fixedTaxCents?: number | null;
  plan?: Plan;
  renewsAt?: Time;
  /** The date up to which the merchant says that it has been paid. The next renewal moves there. */
  paidUntil?: Time;
  startedAt?: Time;
  cyclesPaid?: number;
  customerId?: number;
  /** False cancels at the end of the period. True revokes that, unpauses, or brings an ended subscription back. */
  active?: boolean;
  /** The date to record as when the cancellation was asked for. Null revokes it, or after the end only clears the date. */
  canceledAt?: Time | null;
  /** Leaves it to the billing run to try a new payment method on what is owed. */
  collectLater?: boolean;
};

/** A customer may change only a price that they chose. */
function requireCustomerMayAmend({ actor, subscription }: Draft, amendment: Amendment): void {
  if (actor.type !== "customer") return;
  const present = currentPriceOf(subscription);
  const renewal = billingCycle(subscription).end;
  const changes = {
    amount: (amendment.amountCents ?? present.amountCents) !== present.amountCents,
    period: isNewInterval(present.interval, amendment.interval),
    renews: (amendment.renewsAt ?? renewal) !== renewal,
  };
  const field = PLEDGE_FIELDS.find((name) => changes[name] && !customerMaySet(subscription).includes(name));
  if (field) refuse("forbidden", `The merchant sets this subscription's ${field}`, field);
}

/** Invoices stay between the merchant and the previous customer. To the new one, their time was paid for elsewhere. */
function moveToCustomer(draft: Draft, customerId: number): void {
  const { subscription } = draft;
  if (subscription.pendingOn === "purchase")
    wrongState("purchase_unpaid", "The purchase has not been paid yet");
  stopDunning(draft);
  if (draft.payments.some(isUnsettled)) {
    refuse("payment_in_progress", "A payment is under way; wait until it has succeeded or failed");
  }
  Object.assign(subscription, { customerId, paymentMethodId: null });
  for (const period of subscription.billed) countAsPaidElsewhere(draft, period);
}

function amendTerms(draft: Draft, { plan, fixedTaxCents, ...price }: Amendment): void {
  const { subscription, actor } = draft;
  const { terms } = subscription;
  const before = deepCopy(terms);
  if (setCustomPrice(subscription, price) && actor.type !== "customer") terms.ownAmount = false;
  if (plan && plan.id !== terms.base.planId) {
    terms.base = { ...terms.base, planId: plan.id, name: plan.name, credits: plan.credits };
  }
  if (fixedTaxCents !== undefined) terms.fixedTaxCents = fixedTaxCents;
  if (deepEqual(before, terms)) return;
  subscription.changes += 1;
  newVersion(draft, "amendment");
}

/** Sets the count of instalments from the cycles paid, and restarts a finished charge that now has more to bill. */
function amendCycles(subscription: Subscription, amendment: Amendment): void {
  const { cyclesPaid = subscription.cyclesPaid, instalments } = amendment;
  const charge = mainChargeOf(subscription);
  const added = cyclesPaid - subscription.cyclesPaid;
  subscription.cyclesPaid = cyclesPaid;
  if (!charge?.recurrence) return;
  charge.timesBilled = Math.max(typeof instalments === "number" ? cyclesPaid : 0, charge.timesBilled + added);
  if (!charge.finished || !billsAgain({ ...charge, finished: false })) return;
  const period = currentPeriod(subscription);
  Object.assign(charge, { finished: false, period, billedUntil: period.end });
}

function amendDates(draft: Draft, { startedAt, paidUntil, renewsAt }: Amendment): void {
  const { subscription } = draft;
  if (startedAt !== undefined && startedAt !== subscription.startedAt) moveStart(draft, startedAt);
  if (paidUntil !== undefined && paidUntil !== subscription.paidUntil) {
    setPaidUntil(subscription, paidUntil);
    if (subscription.status !== "ended") {
      requireChangeable(subscription);
      moveRenewal(draft, paidUntil);
    }
  }
  const renewal = billingCycle(subscription).end;
  if (renewsAt !== undefined && renewsAt !== renewal) {
    requireChangeable(subscription);
    moveRenewal(draft, renewsAt);
    if (subscription.paidUntil === renewal) setPaidUntil(subscription, billingCycle(subscription).end);
  }
}

function amendCancellation(draft: Draft, { active, canceledAt }: Amendment): void {
  const { subscription } = draft;
  const { endedAt } = subscription;
  if (active === true) {
    if (endedAt === null) revoke(draft);
    else reactivate(draft);
  } else if (endedAt === null) {
    if (active === false) cancel(draft);
    else if (canceledAt === null) revoke(draft);
    if (subscription.cancellation && canceledAt) subscription.cancellation.requestedAt = canceledAt;
  } else if (canceledAt !== undefined) {
    const byCustomer = subscription.cancellation?.byCustomer ?? false;
    subscription.cancellation =
      canceledAt === null ? null : { at: endedAt, requestedAt: canceledAt, byCustomer };
  }
}

/** Whether the amendment goes before a renewal that is due. New terms do not, since that renewal is on the old. */
export function goesBeforeRenewal(subscription: Subscription, amendment: Amendment): boolean {
  const { active, paidUntil, renewsAt, attributes } = amendment;
  const renewal = billingCycle(subscription).end;
  const moves = paidUntil !== undefined || (renewsAt ?? renewal) !== renewal;
  const { amountCents, interval, instalments, currency, fixedTaxCents, plan, customerId } = amendment;
  const newTerms = [amountCents, interval, instalments, currency, fixedTaxCents, plan, customerId];
  const onlyFacts = attributes !== undefined && !active && newTerms.every((value) => value === undefined);
  return moves || onlyFacts || subscription.skipUntil !== null;
}

/** Applies an amendment. A value that is the same as before changes nothing. */
export function amend(draft: Draft, amendment: Amendment): void {
  const { subscription } = draft;
  const { customerId = subscription.customerId, attributes = {}, active } = amendment;
  const before = deepCopy(subscription);
  requireCustomerMayAmend(draft, amendment);
  if (customerId !== subscription.customerId) moveToCustomer(draft, customerId);
  if (active && subscription.pause) unpause(draft, draft.now);
  Object.assign(subscription, definedFields(attributes));
  amendTerms(draft, amendment);
  amendCycles(subscription, amendment);
  amendDates(draft, amendment);
  amendCancellation(draft, amendment);
  if (!deepEqual(before, subscription)) emit(draft, "subscription.updated");
}
