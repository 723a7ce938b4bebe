// Undoing a change whose invoice has not been paid.

import type Fraction from "fraction.js";
import { fixedComponentsOf, isSamePrice, meterPricedTwice, usageComponentsOf } from "../../catalogue/items";
import type { Time } from "../../core/calendar";
import { timesPerMonth } from "../../core/calendar";
import { exact, roundCents, sumExact } from "../../core/money";
import { deepCopy } from "../../core/plain";
import { creditableCents } from "../../invoicing/credit-notes";
import type { Draft } from "../../model/draft";
import { newVersion } from "../../model/draft";
import type { Invoice, Line, Undo } from "../../model/invoice";
import type { Item, RecurringCharge, Subscription, Version } from "../../model/subscription";
import { SYSTEM } from "../../model/subscription";
import { fundingInvoiceIds, isRecordOf, reductionIn } from "../../proration/billed-periods";
import { dropFunds } from "../../proration/funds";
import { joinPeriods, placeFee } from "../../proration/join";
import { discountedAfter, giveUpTime, remainingOff } from "../../proration/reprice";
import { chargeUsage } from "../../usage/charges";
import { restorePools, syncMeters } from "../../usage/meters";
import { periodOf, setAnchor } from "../anchor";
import { bill } from "../bill";
import { openPlanPeriod, useDiscount } from "../discounts";
import { setPaidUntil } from "../paid-until";
import { followPlanEnd, nextBoundary, planEnd, planPeriod, realignScheduledChanges } from "../periods";
import { billsAgain, isInstalment } from "../recurring-charges";
import { billBoundary } from "../renewal";
import type { Replacement } from "./replace-items";
import { chargeAtOnce, keepsItsPeriod, replaceItems, setItems, startsNewPeriod } from "./replace-items";

/** With `planRenews`, the earlier anchor has returned, and one of its plan periods starts in that second. */
type StepBack = Replacement & { planRenews?: boolean };

/** What would be needed to undo a change of items that is about to be made. */
export function undoOf({ subscription, actor }: Draft, next: Item): Undo {
  const { base, fixedTaxCents, ownAmount, coupon } = subscription.terms;
  const undo: Undo = { change: subscription.changes + 1, byCustomer: actor.type === "customer" };
  if (next === base) return undo;
  const own = deepCopy(subscription.fees.filter(({ itemId }) => itemId === base.id));
  undo.plan = {
    base,
    fixedTaxCents,
    ownAmount,
    fees: own,
    to: { priceId: next.priceId, quantity: next.quantity },
  };
  if (!startsNewPeriod(base, next)) return undo;
  const { anchor, resumed, fees, billed, paidUntil, invoicedUntil } = subscription;
  const { couponPeriods, periodInvoiced, periodDiscount, amountsOff } = subscription;
  const discounts = {
    couponId: coupon?.id ?? null,
    couponPeriods,
    periodInvoiced,
    periodDiscount,
    amountsOff,
  };
  return {
    ...undo,
    calendar: deepCopy({ anchor, resumed, fees, billed, paidUntil, invoicedUntil, ...discounts }),
  };
}

/** Whether an invoice after this one has paid for any of the item's current or coming time. */
function paidForSince({ subscription, invoices }: Draft, unpaid: Invoice, itemId: number, at: Time): boolean {
  const periods = subscription.billed.filter(({ fees }) =>
    fees.some((fee) => fee.itemId === itemId && fee.until > at),
  );
  // An invoice that starts a new period pays for an add-on mostly with that add-on's own unused time.
  const isAddOn = itemId !== subscription.terms.base.id;
  const givesTimeBack = (line: Line): boolean => line.itemId === itemId && line.kind === "unused_time";
  return invoices
    .filter(
      ({ id, status }) => id > unpaid.id && status === "paid" && fundingInvoiceIds(periods).includes(id),
    )
    .filter((invoice) => creditableCents(invoice) > 0 && !(isAddOn && invoice.lines.some(givesTimeBack)))
    .some(({ lines }) => lines.some((line) => line.itemId === itemId && !line.meter && line.amountCents > 0));
}

/** The add-ons that the invoice charges for, or null if it charges for anything else. */
export function addOnsBilledBy({ terms }: Subscription, { lines }: Invoice): number[] | null {
  const itemIds = lines
    .filter(({ amountCents }) => amountCents > 0)
    .map(({ itemId }) => itemId ?? terms.base.id);
  return itemIds.includes(terms.base.id) ? null : itemIds;
}

/** The time from which a step back takes effect. It cannot be in a period that has yet to be renewed. */
function stepBackTime(subscription: Subscription, at: Time): { at: Time; atBoundary: boolean } {
  const boundary = nextBoundary(subscription) ?? Infinity;
  const from = Math.min(subscription.pause?.since ?? Math.max(at, subscription.updatedAt), boundary);
  return { at: from, atBoundary: from === boundary };
}

function finishStepBack(
  draft: Draft,
  { changed, restart, planRenews }: StepBack,
  when: { at: Time; atBoundary: boolean },
  reason: Version["reason"],
): void {
  newVersion(draft, reason, SYSTEM);
  if (restart) {
    billBoundary(draft, when.at, { reason: "change", restart, changed });
    return;
  }
  const { subscription } = draft;
  const renewalFollows = (nextBoundary(subscription) ?? Infinity) <= when.at;
  syncMeters(draft, when.at, { leaveDue: renewalFollows });
  bill(draft, { reason: "change", changed });
  // The step back may have taken away the period that was to end now, or have moved the meters on already.
  const endsNow = (subscription.cancellation?.at ?? Infinity) <= when.at;
  if ((when.atBoundary || planRenews) && !renewalFollows && !endsNow)
    bill(draft, { reason: "renewal", usage: chargeUsage(draft) });
}

/** Removes the add-ons that an unpaid invoice was for, except any that a later invoice has paid for. */
export function removeUnpaidAddOns(draft: Draft, invoice: Invoice, itemIds: number[], at: Time): void {
  const { subscription } = draft;
  const { base, addOns } = subscription.terms;
  const when = stepBackTime(subscription, at);
  const kept = addOns.filter(({ id }) => !itemIds.includes(id) || paidForSince(draft, invoice, id, when.at));
  dropFunds(subscription, (id) => id === invoice.id);
  if (kept.length === addOns.length) return;
  finishStepBack(draft, replaceItems(draft, { base, addOns: kept }, when.at, when), when, "add_on");
}

function monthlyCost(item: Item): Fraction {
  return sumExact(fixedComponentsOf(item), ({ amountCents, recurrence }) =>
    recurrence ? timesPerMonth(recurrence).mul(amountCents).mul(item.quantity) : exact(0),
  );
}

function mayReturn(
  draft: Draft,
  invoice: Invoice,
  change: number,
  plan: NonNullable<Undo["plan"]>,
  at: Time,
): boolean {
  const { terms, reverted } = draft.subscription;
  const { base } = terms;
  if (reverted && reverted.from < change && change <= reverted.to) return false;
  const movedOn = base.priceId !== plan.to.priceId || base.quantity !== plan.to.quantity;
  if (movedOn && monthlyCost(base).lte(monthlyCost(plan.base))) return false;
  // An add-on that came since may price a meter that the earlier plan prices too.
  if (meterPricedTwice([plan.base, ...terms.addOns])) return false;
  return !paidForSince(draft, invoice, base.id, at);
}

/** Takes out of each amount off again what the change put back into it. The present anchor is the time of that change. */
function retakeDiscounts(
  subscription: Subscription,
  calendar: NonNullable<Undo["calendar"]>,
  keptIds: number[],
): void {
  for (const period of calendar.billed) {
    const kept = period.fees.filter(({ itemId }) => keptIds.includes(itemId));
    const left = period.fees.filter((fee) => !kept.includes(fee));
    const discounted = discountedAfter(kept, left, reductionIn(calendar, period));
    useDiscount(
      subscription,
      period.discount,
      roundCents(remainingOff(period, discounted, subscription.anchor)),
    );
  }
}

/** Brings back the anchor, periods, funds and discount that a change gave up when it started a new period. */
function restoreCalendar(
  draft: Draft,
  invoice: Invoice,
  base: Item,
  calendar: NonNullable<Undo["calendar"]>,
  when: { at: Time; atBoundary: boolean },
): StepBack {
  const { subscription } = draft;
  const { cancellation, scheduledChange } = subscription;
  const { at } = when;
  const {
    anchor,
    resumed,
    fees,
    billed,
    paidUntil,
    invoicedUntil,
    couponId,
    amountsOff: _amountsOff,
    ...discounts
  } = deepCopy(calendar);
  const { addOns, coupon } = subscription.terms;
  const keptIds = addOns.filter((item) => keepsItsPeriod(subscription, item)).map(({ id }) => id);
  dropFunds(subscription, (id) => id <= invoice.id);
  for (const period of subscription.billed) delete period.floorCents;
  const unused = giveUpTime(draft, at, ({ itemId }) => !keptIds.includes(itemId));

  retakeDiscounts(subscription, calendar, keptIds);
  const restored = billed.filter(({ end }) => end > at);
  for (const period of restored) period.fees = period.fees.filter(({ until }) => until > at);
  const isRestored = (charge: RecurringCharge): boolean =>
    restored.some((period) => period.fees.some((fee) => isRecordOf(fee, charge)));
  const renewedSince = subscription.fees.filter(
    (charge) => keptIds.includes(charge.itemId) && !isRestored(charge),
  );
  for (const period of subscription.billed) {
    period.fees = period.fees.filter((fee) => renewedSince.some((charge) => isRecordOf(fee, charge)));
    period.closed = true;
  }
  subscription.billed = [...restored, ...subscription.billed.filter((period) => period.fees.length > 0)];
  // Funds that a write-off has lowered to nothing since the change do not return.
  dropFunds(subscription, (id) =>
    draft.invoices.some((each) => each.id === id && each.status === "uncollectible"),
  );
  subscription.fees = fees.map((charge) => renewedSince.find((kept) => isRecordOf(kept, charge)) ?? charge);
  setItems(subscription, { base, addOns });
  setAnchor(subscription, anchor, resumed);
  setPaidUntil(subscription, paidUntil);
  subscription.invoicedUntil = invoicedUntil;
  if (couponId === (coupon?.id ?? null)) Object.assign(subscription, discounts);
  restorePools(draft, keptIds);

  const lapsed = subscription.fees.filter(
    (charge) => !charge.finished && !isRestored(charge) && !renewedSince.includes(charge),
  );
  for (const charge of lapsed) charge.finished = charge.period.end <= at && !billsAgain(charge);
  const renewing = lapsed.filter(
    ({ recurrence, finished }) =>
      !finished && recurrence && periodOf(subscription, recurrence, at).start === at,
  );
  for (const charge of renewing)
    Object.assign(charge, { period: { start: charge.period.start, end: at }, billedUntil: at });
  const rejoining = lapsed.filter((charge) => !charge.finished && !renewing.includes(charge));
  const whole = rejoining.filter((charge) => isInstalment(charge) && charge.period.end <= at);
  const prorated = rejoining.filter((charge) => !whole.includes(charge));
  for (const charge of prorated) if (charge.period.end <= at) charge.timesBilled += 1;
  syncMeters(draft, at);
  const planInterval = planPeriod(subscription).interval;
  const planStart = planInterval ? periodOf(subscription, planInterval, at).start : at;
  const planRenews = planInterval !== null && planStart === at && at > invoice.issuedAt;
  // A plan period that starts at this second is opened by the renewal, which a cancellation may prevent.
  const leftToRenewal = planRenews && (planEnd(subscription) <= at || cancellation !== null);
  if (planStart > invoice.issuedAt && !leftToRenewal) openPlanPeriod(subscription, at);
  // The fees must be in their periods before a cancellation can follow the plan's, and that limits what is billed.
  for (const charge of rejoining)
    if (charge.recurrence) placeFee(subscription, charge, charge.recurrence, at);
  realignScheduledChanges(subscription, at);
  for (const scheduled of [cancellation, scheduledChange]) if (scheduled && planRenews) scheduled.at = at;
  return {
    changed: [...unused, ...joinPeriods(draft, prorated, at), ...chargeAtOnce(draft, whole, at)],
    restart: false,
    planRenews,
  };
}

/** Returns to the price and quantity that an unpaid invoice was to move on from, unless they have been overtaken. */
export function returnToEarlierPlan(
  draft: Draft,
  invoice: Invoice,
  { change, plan, calendar }: Undo,
  at: Time,
): void {
  const { subscription } = draft;
  const { terms, scheduledChange } = subscription;
  const when = stepBackTime(subscription, at);
  const returns = plan && mayReturn(draft, invoice, change, plan, when.at);
  dropFunds(subscription, (id) => id === invoice.id);
  if (!returns) return;
  const { base, fixedTaxCents, ownAmount } = plan;
  // A scheduled change of seats must not bring the unpaid price back.
  if (scheduledChange && isSamePrice(scheduledChange.base, terms.base))
    scheduledChange.base = { ...base, quantity: scheduledChange.base.quantity };
  // A cancelled add-on that ends at this very second must not renew with the plan that returns.
  const addOns = terms.addOns.filter(
    ({ id }) => !subscription.addOnCancellations.some(({ itemId, at }) => itemId === id && at <= when.at),
  );
  const end = planEnd(subscription);
  const restores = calendar && change === subscription.changes && addOns.length === terms.addOns.length;
  const replacement = restores
    ? restoreCalendar(draft, invoice, base, calendar, when)
    : replaceItems(draft, { base, addOns }, when.at, {
        ...when,
        returning: { fees: plan.fees, restart: calendar !== undefined },
      });
  Object.assign(terms, { fixedTaxCents, ownAmount });
  subscription.reverted = {
    from: Math.min(change, subscription.reverted?.from ?? change),
    to: subscription.changes,
  };
  finishStepBack(draft, replacement, when, "change");
  // A meter that is left to the renewal does not have the period of the plan that returns yet.
  const waits = usageComponentsOf(base).some(({ meter }) =>
    subscription.meters.some((open) => open.meter === meter && open.end <= when.at),
  );
  if (!restores && !waits) followPlanEnd(subscription, end, when.at);
}
