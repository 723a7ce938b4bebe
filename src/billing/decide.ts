import { paymentToComplete, selectPayment } from "./checkout/purchase";
import type { Command } from "./commands";
import { stops } from "./commands";
import { deepEqual } from "./core/plain";
import { notFound, refuse } from "./core/refusal";
import { adjustInvoice } from "./invoicing/credit-notes";
import { requireNoPayment, requireOwedInvoice, voidInvoice } from "./invoicing/invoices";
import { type Draft, emit } from "./model/draft";
import type { Transition } from "./model/event";
import type { CustomerHistory, Signup } from "./model/signup";
import type { Buyer, Decision, DecisionContext, SubscriptionState } from "./model/state";
import type { Subscription } from "./model/subscription";
import { mayActOn } from "./model/subscription";
import { cancelPayment } from "./payments/deadlines";
import { recordReports } from "./payments/outcomes";
import { chargeNow, openCheckoutSession, recheck, withdrawPayment } from "./payments/payments";
import { adoptLostCharges, noteLostCharge } from "./payments/recovery";
import { startRefund } from "./payments/refunds";
import { paymentSucceeded, payOffline } from "./payments/success";
import { mrrOf } from "./reports/mrr";
import {
  billPeriodsOver,
  billPlanPeriodsOver,
  catchUp,
  collectDue,
  dueAt,
  renewPaidPeriods,
  runSchedule,
  runToScheduledEnd,
} from "./schedule";
import { assertSound } from "./soundness";
import {
  cancel,
  cancelAddOns,
  cancelPayments,
  endNow,
  remove,
  revoke,
  revokeAddOns,
} from "./subscriptions/cancellation";
import { amend, goesBeforeRenewal } from "./subscriptions/changes/amendment";
import { addItem, changePlan, overrideFeatures, overridePrice } from "./subscriptions/changes/plan-change";
import { setCoupon } from "./subscriptions/coupons";
import { draftOf } from "./subscriptions/open-draft";
import { runsOutAt } from "./subscriptions/outlook";
import { pause, unpause } from "./subscriptions/pause";
import { isFinished } from "./subscriptions/periods";
import { renewNow } from "./subscriptions/renew-now";
import { draftSignup } from "./subscriptions/signup";
import { declineIfBlocked } from "./subscriptions/start";

function apply(draft: Draft, command: Command): unknown {
  switch (command.type) {
    case "catch_up":
      return runSchedule(draft);
    case "collect":
      return collectDue(draft);
    case "record":
      return recordReports(draft, command.reports);
    case "recheck":
      return recheck(draft, command.paymentId);
    case "recover":
      return noteLostCharge(draft, command.charge);
    case "notified":
      return Object.assign(draft.subscription, { lastNotified: command.at });
    case "override_features":
      return overrideFeatures(draft, command.features);
    case "override_price":
      return overridePrice(draft, command.price);
    case "change":
      return changePlan(draft, command);
    case "withdraw_change":
      return Object.assign(draft.subscription, { scheduledChange: null });
    case "add_item":
      return addItem(draft, command.offer);
    case "set_coupon":
      return setCoupon(draft, command.coupon);
    case "amend":
      return amend(draft, command);
    case "cancel":
      return cancel(draft);
    case "cancel_payments":
      return cancelPayments(draft, command.paymentId);
    case "revoke":
      return revoke(draft);
    case "end":
      return endNow(draft, command.prorate);
    case "delete":
      return remove(draft);
    case "cancel_items":
      return cancelAddOns(draft, command.itemIds, command.when);
    case "revoke_items":
      return revokeAddOns(draft, command.itemIds);
    case "pause":
      return pause(draft, command.until);
    case "unpause":
      return unpause(draft, draft.now);
    case "renew_now":
      return renewNow(draft);
    case "charge":
      return chargeNow(draft, command.invoiceId);
    case "pay_offline":
      return payOffline(draft, command.invoiceId, command.reference);
    case "void":
      requireNoPayment(draft, command.invoiceId);
      return voidInvoice(draft, requireOwedInvoice(draft, command.invoiceId));
    case "credit":
      return adjustInvoice(draft, command.invoiceId, command.amountCents, command.description);
    case "refund":
      return startRefund(draft, command.paymentId, command.amountCents, command.reason);
    case "cancel_payment":
      return cancelPayment(draft, command.paymentId, command.force);
    case "open_page":
      return openCheckoutSession(draft, command.invoiceId, command.gateway, command.page);
    case "close_pages":
      return draft.payments
        .filter(
          ({ invoiceId, status }) =>
            status !== "new" && (command.invoiceId === undefined || invoiceId === command.invoiceId),
        )
        .map((payment) => withdrawPayment(draft, payment));
    case "select_payment":
      return selectPayment(draft, command.gateway, command.page);
    case "complete_purchase":
      return paymentSucceeded(draft, paymentToComplete(draft, command.paymentId));
  }
}

/**
 * Commands about money that has already been billed. They skip catching up, and still work on a deleted
 * subscription.
 */
const COLLECTION_COMMANDS: ReadonlySet<Command["type"]> = new Set([
  "catch_up",
  "collect",
  "record",
  "recheck",
  "recover",
  "notified",
  "charge",
  "pay_offline",
  "void",
  "credit",
  "refund",
  "cancel_payment",
  "open_page",
  "close_pages",
] as const);

/** Does what is due before the command. Returns false if that is more than one decision may do. */
function prepareFor(draft: Draft, command: Command): boolean {
  const { subscription, now } = draft;
  if (stops(command) && !renewPaidPeriods(draft)) return false;
  // It may have ended by itself meanwhile.
  const completes =
    (isFinished(subscription) && !subscription.scheduledChange) || runsOutAt(subscription) <= now;
  if ((subscription.cancellation?.at ?? Infinity) <= now || (stops(command) && completes))
    return catchUp(draft);
  if (stops(command))
    return command.type === "end" || command.type === "delete"
      ? billPeriodsOver(draft)
      : billPlanPeriodsOver(draft);
  return (command.type === "amend" && goesBeforeRenewal(subscription, command)) || catchUp(draft);
}

function refuseCatchingUp(): never {
  return refuse("catching_up", "The subscription is catching up on missed periods; try again shortly");
}

/** Brings the draft up to date and applies the command to it. */
export function applyCommand(draft: Draft, command: Command): void {
  const { subscription, actor } = draft;
  const aboutMoney = COLLECTION_COMMANDS.has(command.type);
  const hidden = subscription.deletedAt !== null && !aboutMoney;
  if (hidden || !mayActOn(actor, subscription)) notFound("Subscription");
  if (!aboutMoney && !prepareFor(draft, command)) refuseCatchingUp();
  apply(draft, command);
  // A cancellation after downtime may take effect in the past, and what was due before then is still billed.
  if (stops(command) && !runToScheduledEnd(draft)) refuseCatchingUp();
  // Other lost charges may be yet to come, so no invoice is charged or written off in the meantime.
  if (command.type === "recover") adoptLostCharges(draft);
  else if (command.type !== "catch_up" && command.type !== "close_pages") collectDue(draft);
}

/** What a client can see of a subscription, apart from the periods that a renewal moves. */
const VISIBLE_FIELDS = [
  "status",
  "versionNumber",
  "cancellation",
  "addOnCancellations",
  "scheduledChange",
  "anchor",
  "customerId",
  "deletedAt",
  "paymentMethodId",
  "notifyOnRenewal",
  "brand",
  "note",
  "metadata",
  "orderId",
  "campaignId",
] as const;

function transitionBetween(before: Subscription, after: Subscription): Transition | undefined {
  if (before.status === "ended" || after.status === "ended") return undefined;
  if (!before.cancellation !== !after.cancellation)
    return after.cancellation ? "cancellation_scheduled" : "cancellation_revoked";
  if (!before.pause !== !after.pause) return after.pause ? "paused" : "unpaused";
  return undefined;
}

function conclude(draft: Draft, before: SubscriptionState | null): Decision {
  const {
    subscription,
    buyer,
    invoices,
    credited,
    payments,
    refunds,
    disputes,
    usage,
    effects,
    now,
    firstId,
    nextId,
  } = draft;
  const justEnded = subscription.status === "ended" && before?.subscription.status !== "ended";
  const told = justEnded || effects.events.some(({ type }) => type === "subscription.updated");
  if (
    before &&
    !told &&
    VISIBLE_FIELDS.some((key) => !deepEqual(before.subscription[key], subscription[key]))
  ) {
    emit(draft, "subscription.updated");
  }
  const reason = before && transitionBetween(before.subscription, subscription);
  const update = reason && effects.events.find(({ type }) => type === "subscription.updated");
  if (update) update.data.reason = reason;
  // Every event of one commit describes the state that the commit leaves.
  for (const { data } of effects.events)
    Object.assign(data, { status: subscription.status, versionNumber: subscription.versionNumber });
  assertSound(draft, before);
  subscription.mrr = mrrOf(draft);
  // The draft still holds the method that was loaded, so the billing run must try the new one on what is owed.
  const newMethod = before !== null && before.subscription.paymentMethodId !== subscription.paymentMethodId;
  const due = newMethod && invoices.some(({ dunning }) => dunning) ? now : dueAt(draft);
  subscription.revision += 1;
  if (effects.events.length > 0) subscription.updatedAt = draft.now;
  return {
    before,
    after: { subscription, buyer, invoices, credited, payments, refunds, disputes, usage },
    effects,
    dueAt: due,
    now,
    firstId,
    nextId,
  };
}

/**
 * Decides what a command does to a subscription. It is pure: it throws a `Refusal` or returns everything to be
 * written.
 */
export function decide(state: SubscriptionState, command: Command, context: DecisionContext): Decision {
  const draft = draftOf(state, context);
  applyCommand(draft, command);
  return conclude(draft, state);
}

/** Decides how a new subscription starts, in the same way as `decide`. */
export function decideSignup(
  signup: Signup,
  buyer: Buyer,
  history: CustomerHistory,
  context: DecisionContext,
): Decision {
  const draft = draftSignup(signup, buyer, history, context);
  declineIfBlocked(draft);
  collectDue(draft);
  return conclude(draft, null);
}

/** Whether the billing run has anything to do for the subscription now. */
export function isDue(state: SubscriptionState, context: DecisionContext): boolean {
  const draft = draftOf(state, context);
  return (dueAt(draft) ?? Infinity) <= draft.now;
}
