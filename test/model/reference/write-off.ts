// Failed payments: when an invoice is written off.

import { changeItems, clashesWithAddOns, hasTerms, removeAddOns } from "./changes";
import { beingCollected, collectAfterwards, payFromBalance, stopCollection } from "./collection";
import { creditTimeTakenAway } from "./credit-notes";
import { close, creditUnusedTime } from "./ending";
import { isLess } from "./fraction";
import { isOwed, lowerFunds, unusedTimeOf, withdrawFunds, withMoney } from "./funds";
import { addOnsOf, feesOf, PLAN, withoutOneTimeFees, withQuantity } from "./items";
import { monthlyFees } from "./mrr";
import { intervalsDiffer, resumeEarlierPeriods, startNewPeriod } from "./new-period";
import { billsTheSame } from "./prices";
import { finishRenewal, nextPeriodEnd, nextRenewalAt, renew } from "./renewal";
import { dueFees } from "./renewal-invoice";
import type { DraftLine, Invoice, Item, PlanChange, Subscription } from "./state";
import { termsAt } from "./usage";

/** The four cases, in the page's order. In the third, the subscription simply goes on. */
export function writeOff(s: Subscription, invoice: Invoice, at: number): void {
  invoice.status = "uncollectible";
  invoice.collection = null;
  if (s.endedAt !== null) return;
  if (nextRenewalAt(s) <= at) s.renewalOwed = at;

  const chargedFor = invoice.lines.filter((line) => line.amountCents > 0).map((line) => line.itemId);
  const onlyAddOns = !chargedFor.includes(PLAN);
  if (!onlyAddOns && invoice.cause !== "change") {
    endAsUnpaid(s, invoice, at);
    return;
  }
  const { lines, grants } = termsAt(s, at - 1);
  const aMeterRenews = [...lines.values()].some((line) => line.periodEnd === at);
  const unusedCents = unusedTimeOf(s, invoice, at);
  lowerFunds(s, invoice, 0);
  collectAfterwards(s, () => {
    const steppedBack = invoice.planChange
      ? undoPlanChange(s, invoice, invoice.planChange, at)
      : onlyAddOns && removeUnpaidAddOns(s, invoice, chargedFor, at);
    if (steppedBack) creditTimeTakenAway(s, invoice, unusedCents);
  });

  // If the step back takes away the only reason for a renewal, the usage that is waiting is billed straight after it.
  const aPoolRenews = grants.some(
    ({ itemId, pool }) => pool.end === at && s.items.some(({ id }) => id === itemId),
  );
  const stillRenews = aMeterRenews || aPoolRenews || nextPeriodEnd(s) <= at || dueFees(s, at).length > 0;
  if (s.renewalOwed !== null && !stillRenews) renew(s, at);
}

/** A cancelled add-on that ends at the second of a step back goes first. */
function removeEndedAddOns(s: Subscription, at: number): void {
  const ended = addOnsOf(s).filter(({ endsAt }) => endsAt !== null && endsAt <= at);
  if (ended.length > 0) removeAddOns(s, ended, at);
}

/**
 * Whether a later invoice is paid, has a fee line for the item, and still funds one of the item's periods. One that also
 * gives back unused time of an add-on has not paid for that add-on.
 */
function isPaidForLater(unpaid: Invoice, item: Item, at: number): boolean {
  const funds = withMoney(item.fees.flatMap((fee) => fee.period?.funds ?? []).filter(({ end }) => end > at));
  const isFeeLine = ({ itemId, kind }: DraftLine) =>
    itemId === item.id && ["recurring", "one_time", "proration"].includes(kind);
  const givesAddOnBack = ({ itemId, kind }: DraftLine) =>
    itemId === item.id && itemId !== PLAN && kind === "unused_time";
  return funds.some(
    ({ invoice }) =>
      invoice?.status === "paid" &&
      invoice.number > unpaid.number &&
      invoice.lines.some(isFeeLine) &&
      !invoice.lines.some(givesAddOnBack),
  );
}

/** 1. The earlier price and quantity return. Says whether they did. */
function undoPlanChange(s: Subscription, invoice: Invoice, change: PlanChange, at: number): boolean {
  const { from, to, interrupted } = change;
  const [present] = s.items;
  const monthly = (item: Item) => monthlyFees(item, { withInstalments: true });
  const hasMovedDown = !hasTerms(present, to) && !isLess(monthly(from), monthly(present));
  if (!change.canUndo || hasMovedDown || isPaidForLater(invoice, present, at)) return false;
  if (clashesWithAddOns(s, from.product)) return false;

  for (const { planChange } of s.invoices.slice(invoice.number)) if (planChange) planChange.canUndo = false;
  removeEndedAddOns(s, at);
  // A scheduled change that is only of seats now applies to the price that returns.
  if (s.scheduled?.product.id === present.product.id) s.scheduled.product = from.product;
  const plan = earlierPlan(present, from);
  if (interrupted?.version === s.version) {
    resumeEarlierPeriods(s, invoice, interrupted, at);
  } else if (interrupted || intervalsDiffer(present.product, from.product)) {
    // This takes the place of a renewal at that second.
    s.renewalOwed = null;
    startNewPeriod(s, plan, feesOf(s), at, "change");
    finishRenewal(s, at);
  } else {
    changeItems(s, [plan, ...addOnsOf(s)], at);
  }
  return true;
}

/** The plan to step back to. It bills no one-time fee, and its instalments go on from where they were. */
function earlierPlan(present: Item, from: Item): Item {
  if (billsTheSame(present.product, from.product)) {
    const plan = present.quantity === from.quantity ? present : withQuantity(present, from.quantity);
    return { ...plan, product: from.product };
  }
  // An instalment goes back into a period of its own too, so the next is not billed until that is over.
  const fees = from.fees.map((fee) => ({
    ...fee,
    period: fee.period?.shared || fee.period?.own ? fee.period : null,
  }));
  return withoutOneTimeFees({ ...from, fees });
}

/** 2. The add-ons are removed. Says whether any was. */
function removeUnpaidAddOns(s: Subscription, invoice: Invoice, itemIds: number[], at: number): boolean {
  const unpaid = addOnsOf(s).filter((a) => itemIds.includes(a.id) && !isPaidForLater(invoice, a, at));
  if (unpaid.length === 0) return false;
  removeEndedAddOns(s, at);
  removeAddOns(s, unpaid, at);
  return true;
}

/** 4. Unused time is credited as far as paid invoices fund it, then on partly paid ones, and the balance pays what it can. */
function endAsUnpaid(s: Subscription, invoice: Invoice, at: number): void {
  const unpaid = [invoice, ...beingCollected(s)].map((owed) => ({
    owed,
    unusedCents: unusedTimeOf(s, owed, at),
  }));
  stopCollection(s);
  for (const period of s.periods)
    withdrawFunds(period, (fund) => fund.invoice !== null && isOwed(fund.invoice));
  creditUnusedTime(s, at);
  for (const { owed, unusedCents } of unpaid) creditTimeTakenAway(s, owed, unusedCents);
  for (const { owed } of unpaid) payFromBalance(s, owed);
  close(s, at);
}
