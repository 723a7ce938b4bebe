// Changes: of the plan and its seats, now or scheduled, and of add-ons.

import type { Product } from "../history";
import { lengthOf, periodAt } from "./calendar";
import { bill } from "./documents";
import {
  addOnsOf,
  feesOf,
  followPlanPeriod,
  moveWithPlanPeriod,
  newItem,
  PLAN,
  withoutOneTimeFees,
  withQuantity,
} from "./items";
import { startNewPeriod, startsNewPeriod } from "./new-period";
import { billsTheSame, intervalOf, priceAMeterTwice } from "./prices";
import { priceChange } from "./proration";
import type { Interrupted, Invoice, Item, Subscription } from "./state";
import { beginTerms } from "./usage";

const MOST_ADD_ONS = 20;

export function takesChanges(s: Subscription): boolean {
  return s.pause === null && s.endedAt === null;
}

export function clashesWithAddOns(s: Subscription, product: Product): boolean {
  return priceAMeterTwice([product, ...addOnsOf(s).map((addOn) => addOn.product)]);
}

function isQuantity(quantity: number): boolean {
  return Number.isInteger(quantity) && quantity >= 1;
}

export function hasTerms(item: Item, terms: { product: Product; quantity: number }): boolean {
  return item.product.id === terms.product.id && item.quantity === terms.quantity;
}

/** The plan under other terms. It keeps its very fees if it has not changed, and so gets no lines. */
export function nextPlan(s: Subscription, product: Product, quantity: number): Item {
  const [old] = s.items;
  if (s.stage !== "billing") return newItem(PLAN, product, quantity);
  if (billsTheSame(old.product, product) && !startsNewPeriod(old.product, product)) {
    return { ...(quantity === old.quantity ? old : withQuantity(old, quantity)), product };
  }
  // A plan's one-time fee is for starting to pay.
  const plan = newItem(PLAN, product, quantity);
  const hasPaid = old.fees.some((fee) => fee.everBilled && fee.cents > 0);
  return hasPaid && intervalOf(product) !== null ? withoutOneTimeFees(plan) : plan;
}

/** A change now that starts no new period. Before billing has begun, it is free. */
export function changeItems(s: Subscription, items: Subscription["items"], at: number): Invoice | null {
  const before = feesOf(s);
  const [plan] = s.items;
  const { end } = s.planPeriod;
  s.items = items;
  s.version++;
  if (s.stage !== "billing") {
    beginTerms(s, at);
    return null;
  }
  if (s.planPeriod.end > at) followPlanPeriod(s, at);
  if (items[0] !== plan && (s.planPeriod.end !== end || end === Infinity)) moveWithPlanPeriod(s, at);
  const lines = priceChange(s, before, at, s.renewalOwed !== null);
  beginTerms(s, at);
  return bill(s, lines, at, "change");
}

function changePlanNow(s: Subscription, product: Product, quantity: number): void {
  const [from] = s.items;
  const to = nextPlan(s, product, quantity);
  const { invoice, interrupted }: { invoice: Invoice | null; interrupted: Interrupted | null } =
    s.stage === "billing" && startsNewPeriod(from.product, product)
      ? startNewPeriod(s, to, feesOf(s), s.now, "change")
      : { invoice: changeItems(s, [to, ...addOnsOf(s)], s.now), interrupted: null };
  if (invoice) invoice.planChange = { from, to, canUndo: true, interrupted };
}

export function changePlan(
  s: Subscription,
  request: { plan: Product | null; quantity: number | null; when: "now" | "period_end" },
): boolean {
  const [plan] = s.items;
  const product = request.plan ?? plan.product;
  const quantity = request.quantity ?? plan.quantity;
  if (!takesChanges(s) || !isQuantity(quantity) || clashesWithAddOns(s, product)) return false;
  if (request.plan === null && request.quantity === null) return false;

  // A request that names only a quantity leaves a scheduled change of price in place, and gives it that quantity.
  const later = { product: request.plan ?? s.scheduled?.product ?? product, quantity };
  const withdraws = hasTerms(plan, later);
  if (request.when === "period_end" && s.cancelAt !== null && !withdraws) return false;

  if (request.when === "now" && !hasTerms(plan, { product, quantity })) changePlanNow(s, product, quantity);
  // Where nothing recurs, there is no period to wait for.
  const periodEnd = s.planPeriod.end === Infinity ? s.now : s.planPeriod.end;
  const at = request.plan === null && s.scheduled ? s.scheduled.at : periodEnd;
  s.scheduled = hasTerms(s.items[0], later) ? null : { ...later, at };
  return true;
}

export function addAddOn(s: Subscription, product: Product, quantity: number): boolean {
  if (!takesChanges(s) || !isQuantity(quantity) || addOnsOf(s).length >= MOST_ADD_ONS) return false;
  if (priceAMeterTwice([product, ...s.items.map((item) => item.product)])) return false;
  if (s.scheduled && priceAMeterTwice([product, s.scheduled.product])) return false;
  if (wouldOutlast(s, product)) return false;
  changeItems(s, [...s.items, newItem(++s.addOnsEverAdded, product, quantity)], s.now);
  return true;
}

/** Cancelling: a cancelled subscription takes no add-on that is longer than the plan and whose period would outlast it. */
function wouldOutlast(s: Subscription, product: Product): boolean {
  const [interval, planInterval] = [intervalOf(product), s.planPeriod.interval];
  if (s.cancelAt === null || interval === null || planInterval === null) return false;
  return (
    lengthOf(interval) > lengthOf(planInterval) && periodAt(s.calendar, interval, s.now).end > s.cancelAt
  );
}

export function removeAddOns(s: Subscription, addOns: Item[], at: number): void {
  changeItems(s, [s.items[0], ...addOnsOf(s).filter((addOn) => !addOns.includes(addOn))], at);
}
