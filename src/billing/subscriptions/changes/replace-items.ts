import {
  checkTerms,
  fixedComponentsOf,
  isFreeForEver,
  itemsOf,
  longestInterval,
} from "../../catalogue/items";
import { type Period, sameInterval, type Time } from "../../core/calendar";
import { deepEqual } from "../../core/plain";
import type { BilledFee } from "../../model/billed-period";
import type { Draft } from "../../model/draft";
import type { Item, RecurringCharge, Subscription, Terms } from "../../model/subscription";
import { addPeriod, isRecordOf, openPeriods } from "../../proration/billed-periods";
import type { FeeLine } from "../../proration/fee-lines";
import { billedFeeOf, prorationLine, wholeLine } from "../../proration/fee-lines";
import { joinPeriods } from "../../proration/join";
import { restateInPresentCurrency } from "../../proration/paid-elsewhere";
import { giveUpTime } from "../../proration/reprice";
import { endCycles } from "../../usage/meters";
import { periodOf, setAnchor } from "../anchor";
import { capPaidUntil, setPaidUntil } from "../paid-until";
import { pricedFrom } from "../periods";
import { billsAgain, isInstalment, recurringChargesOf } from "../recurring-charges";
import { isUnbilled } from "../status";

/** The lines of replacing items. With `restart`, a full new period is due as well. */
export type Replacement = { changed: FeeLine[]; restart: boolean };

export type ReplaceOptions = {
  /** A renewal at this time is still to be billed, so fees whose periods start then are left to it. */
  atBoundary?: boolean;
  /** Earlier terms are returning: the fees that the plan had then, and whether it has to start a new period. */
  returning?: { fees: RecurringCharge[]; restart: boolean };
};

export type Items = Pick<Terms, "base" | "addOns">;

const REMEMBERED_ADD_ONS = 50;

function billsTheSame(a: Item, b: Item): boolean {
  return (
    a.id === b.id &&
    a.quantity === b.quantity &&
    a.taxInclusive === b.taxInclusive &&
    deepEqual(a.components, b.components)
  );
}

function changesInterval(from: Item, to: Item): boolean {
  const [before, after] = [longestInterval([from]), longestInterval([to])];
  return before && after ? !sameInterval(before, after) : before !== after;
}

/** A new interval cannot keep the old renewal date, and instalments are only ever billed whole. */
export function startsNewPeriod(from: Item, to: Item): boolean {
  const hasInstalments = fixedComponentsOf(to).some(({ recurrence }) => recurrence?.count);
  return changesInterval(from, to) || (from.priceId !== to.priceId && hasInstalments);
}

/** Whether the two have the very same fees, apart from the seats. */
function keepsItsFees(from: Item, to: Item): boolean {
  return (
    from.taxInclusive === to.taxInclusive &&
    deepEqual(from.components, to.components) &&
    !startsNewPeriod(from, to)
  );
}

/** A fee that returns goes on from where it was: no one-time fee is billed again, and instalments keep their count. */
function resume(charge: RecurringCharge, earlier: RecurringCharge, at: Time, restart: boolean): void {
  const needsNext = restart || earlier.billedUntil <= at;
  charge.finished = earlier.finished || charge.recurrence === null || (needsNext && !billsAgain(earlier));
  charge.timesBilled = earlier.timesBilled;
}

/** Whether it is all instalments and one-time fees, whose total a credit for unused time would cut. */
function hasSetTotal(item: Item): boolean {
  return !isFreeForEver(item) && item.components.every(({ recurrence }) => recurrence?.count !== null);
}

/** The item's recurring charges, continuing from those of the item that it replaces. */
function successorCharges(
  item: Item,
  replaced: Item | undefined,
  old: RecurringCharge[],
  period: Period,
  hasPaid: boolean,
): RecurringCharge[] {
  const previous = old.filter(({ itemId }) => itemId === item.id);
  const fees = recurringChargesOf(item, period);
  if (replaced && keepsItsFees(replaced, item)) {
    return fees.map((charge, index) => {
      const { timesBilled = 0, finished = false } = previous[index] ?? {};
      return { ...charge, timesBilled, finished };
    });
  }
  // A set-up fee is for starting to pay. Someone who pays already does not owe it for moving to another price.
  const started = previous.some(
    ({ amountCents, timesBilled, recurrence }) =>
      amountCents > 0 && (timesBilled > 0 || (hasPaid && recurrence !== null)),
  );
  const waived = started && longestInterval([item]) !== null;
  return fees.map((charge) => ({ ...charge, finished: waived && charge.recurrence === null }));
}

/** Whether the fee is billed whole even in the middle of a period: a one-time fee, or a first instalment. */
function isBilledWhole(charge: RecurringCharge, before: Item[]): boolean {
  return (
    charge.recurrence === null || (isInstalment(charge) && !before.some(({ id }) => id === charge.itemId))
  );
}

/** Bills fees whole, with no discount. An instalment runs to the end of its interval's period, in one of its own. */
export function chargeAtOnce(draft: Draft, charges: RecurringCharge[], at: Time): FeeLine[] {
  const { subscription } = draft;
  const items = itemsOf(subscription.terms);
  return charges.map((charge) => {
    const { recurrence } = charge;
    const end = recurrence
      ? (openPeriods(subscription, recurrence, at)[0] ?? periodOf(subscription, recurrence, at)).end
      : at;
    Object.assign(charge, {
      period: { start: at, end },
      billedUntil: end,
      timesBilled: charge.timesBilled + 1,
      finished: !recurrence,
    });
    const fee = billedFeeOf(draft, charge, charge.period);
    const period =
      recurrence &&
      Object.assign(addPeriod(subscription, recurrence, charge.period, null), { closed: true, fees: [fee] });
    return period && fee.until < end
      ? prorationLine(items, period, fee, 0, at)
      : wholeLine(items, charge, fee, charge.period, period);
  });
}

function isOnBoundary(subscription: Subscription, { recurrence }: RecurringCharge, at: Time): boolean {
  if (recurrence === null) return true;
  return (
    periodOf(subscription, recurrence, at).start === at &&
    !openPeriods(subscription, recurrence, at).some(({ start }) => start <= at)
  );
}

/** Whether an add-on keeps its own period when the plan starts a new one. */
export function keepsItsPeriod({ addOnCancellations }: Subscription, item: Item): boolean {
  return hasSetTotal(item) || addOnCancellations.some(({ itemId }) => itemId === item.id);
}

/** Puts other items in the terms, and bills nothing. */
export function setItems(subscription: Subscription, { base, addOns }: Items): void {
  const kept = (itemId: number): boolean => addOns.some(({ id }) => id === itemId);
  const ended = subscription.terms.addOns.map(({ id }) => id).filter((id) => !kept(id));
  subscription.endedAddOnIds = [...subscription.endedAddOnIds, ...ended].slice(-REMEMBERED_ADD_ONS);
  subscription.addOnCancellations = subscription.addOnCancellations.filter(({ itemId }) => kept(itemId));
  // A set amount of tax was set for the price that is going.
  if (base.priceId !== subscription.terms.base.priceId) subscription.terms.fixedTaxCents = null;
  subscription.terms.base = base;
  subscription.terms.addOns = addOns;
  subscription.changes += 1;
  checkTerms(subscription.terms);
}

/**
 * Replaces the subscription's items: credits the unused share of those that go, and charges the
 * remaining share of those that come. At a boundary, fees that start there are left for the renewal to bill.
 */
export function replaceItems(
  draft: Draft,
  next: Items,
  requestedAt: Time,
  { atBoundary, returning }: ReplaceOptions = {},
): Replacement {
  const { subscription } = draft;
  const at = pricedFrom(subscription, requestedAt);
  restateInPresentCurrency(draft);
  const { fees: old, startedAt, anchor, terms } = subscription;
  const before = itemsOf(terms);
  const after = [next.base, ...next.addOns];
  const free = isUnbilled(subscription);
  const period = free ? { start: startedAt, end: anchor } : { start: at, end: at };
  const restart =
    !free &&
    (returning
      ? returning.restart || changesInterval(terms.base, next.base)
      : startsNewPeriod(terms.base, next.base));
  const staying = after
    .filter((item) => !restart || (item !== next.base && keepsItsPeriod(subscription, item)))
    .filter((item) => before.some((known) => billsTheSame(known, item)))
    .map(({ id }) => id);
  const leaves = ({ itemId }: BilledFee): boolean => !staying.includes(itemId);
  const givenUp = free || restart ? giveUpTime(draft, at, leaves) : [];
  // A first period that was paid ahead is credited whole, and billed on the new terms when it starts.
  if (free && givenUp.length > 0) {
    setPaidUntil(subscription, null);
    subscription.invoicedUntil = null;
    subscription.cyclesPaid = 0;
  }
  if (restart) restartCalendar(draft, at, staying);

  setItems(subscription, next);
  subscription.fees = after.flatMap((item) =>
    staying.includes(item.id)
      ? old.filter(({ itemId }) => itemId === item.id)
      : successorCharges(
          item,
          before.find(({ id }) => id === item.id),
          old,
          period,
          subscription.paidUntil !== null,
        ),
  );
  const coming = subscription.fees.filter((charge) => !old.includes(charge));
  // If only the seats change back, the fees have gone on counting all along.
  const resumed = before[0] && keepsItsFees(before[0], next.base) ? [] : (returning?.fees ?? []);
  const earlierOf = (charge: RecurringCharge): RecurringCharge | undefined =>
    resumed.find((fee) => isRecordOf(fee, charge));
  for (const charge of coming) {
    const earlier = earlierOf(charge);
    if (earlier) resume(charge, earlier, at, restart);
  }
  if (free && draft.actor.type === "customer") {
    // A trial gives free time. It does not give a pack, which could be used up before the first invoice.
    const bought = coming.filter(({ recurrence, finished }) => !recurrence && !finished);
    return { changed: [...givenUp, ...chargeAtOnce(draft, bought, at)], restart };
  }
  if (free || restart) return { changed: givenUp, restart };

  const joining = coming.filter(
    (charge) => !charge.finished && !(atBoundary && isOnBoundary(subscription, charge, at)),
  );
  const hasLapsed = (charge: RecurringCharge): boolean => (earlierOf(charge)?.billedUntil ?? Infinity) <= at;
  const whole = joining.filter(
    (charge) => isBilledWhole(charge, before) || (isInstalment(charge) && hasLapsed(charge)),
  );
  const prorated = joining.filter((charge) => !whole.includes(charge));
  for (const charge of prorated.filter(hasLapsed)) charge.timesBilled += 1;
  const changed = [
    ...joinPeriods(draft, prorated, at, { before, leaves }),
    ...chargeAtOnce(draft, whole, at),
  ];
  return { changed: changed.filter(({ line }) => line.amountCents !== 0), restart };
}

/** Makes `at` the anchor of every interval. The add-ons in `keptIds` keep their current periods. */
export function restartCalendar(draft: Draft, at: Time, keptIds: number[]): void {
  const { subscription } = draft;
  for (const period of subscription.billed) period.closed = true;
  subscription.billed = subscription.billed.filter(({ fees }) => fees.length > 0);
  endCycles(draft, at, keptIds);
  setAnchor(subscription, at);
  capPaidUntil(subscription, at);
}
