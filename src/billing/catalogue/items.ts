import { type Interval, MONTHLY, roughYears, sameInterval } from "../core/calendar";
import { exact, MAX_CENTS, sum } from "../core/money";
import { refuse } from "../core/refusal";
import type { Component, FixedComponent, Plan, Price, UsageComponent } from "../model/catalogue";
import type { Offer } from "../model/signup";
import type { Item, Subscription, Terms } from "../model/subscription";

export const MAX_ADD_ONS = 20;

/** A quantity of a plan, at one of its catalogue prices. */
export function offerOf(plan: Plan, price: Price, quantity: number): Offer {
  const { currency, taxInclusive, components } = price;
  const { name, credits } = plan;
  return { name, planId: plan.id, priceId: price.id, quantity, currency, taxInclusive, components, credits };
}

/** A single fixed component at a custom price, which is not in the catalogue. */
export function customPriceOffer(
  charge: Omit<FixedComponent, "type">,
  details: Pick<Offer, "name" | "currency" | "taxInclusive">,
  plan?: Plan,
): Offer {
  return {
    ...details,
    name: plan?.name ?? details.name,
    planId: plan?.id ?? null,
    priceId: null,
    quantity: 1,
    components: [{ type: "fixed", ...charge }],
    credits: plan?.credits ?? [],
  };
}

/** The offer as an item of a subscription in `currency`. */
export function itemOf({ currency: offered, ...item }: Offer, id: number, currency: string): Item {
  if (offered !== currency) {
    refuse(
      "currency_mismatch",
      `The price is in ${offered}, but the subscription is in ${currency}`,
      "priceId",
    );
  }
  return { id, ...item };
}

/** The base item and then the add-ons. */
export function itemsOf({ base, addOns }: Terms): Item[] {
  return [base, ...addOns];
}

/** The item's fixed components, which are billed in advance. */
export function fixedComponentsOf({ components }: Pick<Item, "components">): FixedComponent[] {
  return components.filter((component) => component.type === "fixed");
}

/** The item's usage components, which are billed in arrears. */
export function usageComponentsOf({ components }: Pick<Item, "components">): UsageComponent[] {
  return components.filter((component) => component.type === "usage");
}

function costsNothing(component: Component): boolean {
  if (component.type === "fixed") return component.amountCents === 0;
  if (component.model === "per_unit") return exact(component.unitCents).equals(0);
  if (component.model === "package") return exact(component.packageCents).equals(0);
  return component.tiers.every((tier) => tier.flatCents === 0 && exact(tier.unitCents).equals(0));
}

/** Whether every component of every one of these costs zero. */
export function isFree(priced: Pick<Item, "components">[]): boolean {
  return priced.every(({ components }) => components.every(costsNothing));
}

/** The longest interval among the items' components, apart from those in `except`. Null if there is none. */
export function longestInterval(items: Pick<Item, "components">[], except: Interval[] = []): Interval | null {
  let longest: Interval | null = null;
  for (const { recurrence } of items.flatMap((item) => item.components)) {
    if (!recurrence || except.some((interval) => sameInterval(interval, recurrence))) continue;
    if (!longest || roughYears(recurrence) > roughYears(longest)) longest = recurrence;
  }
  return longest;
}

/** Whether the item is free and has no rule. As a one-time fee it would be complete at once, so it counts as monthly. */
export function isFreeForEver(item: Item): boolean {
  return isFree([item]) && !longestInterval([item]);
}

/** The longest interval in the terms. If nothing recurs, it is a month. */
export function intervalOf(terms: Terms): Interval {
  return longestInterval(itemsOf(terms)) ?? MONTHLY;
}

/** The fixed component with the longest interval. The APIs that show only one amount and one interval show this one. */
export function mainComponentOf(item: Item): FixedComponent | null {
  const fixed = fixedComponentsOf(item);
  const longest = longestInterval([{ components: fixed }]);
  return fixed.find(({ recurrence }) => recurrence === longest) ?? null;
}

/** A meter that two of the items price, if there is one. */
export function meterPricedTwice(items: Item[]): string | undefined {
  const meters = items.flatMap(usageComponentsOf).map(({ meter }) => meter);
  return meters.find((meter, index) => meters.indexOf(meter) !== index);
}

/** Refuses terms that could not be billed. */
export function checkTerms(terms: Terms): void {
  if (terms.addOns.length > MAX_ADD_ONS) {
    refuse("invalid_request", `A subscription has at most ${MAX_ADD_ONS} add-ons`, "addOns");
  }
  const items = itemsOf(terms);
  const twice = meterPricedTwice(items);
  if (twice) refuse("invalid_request", `The meter "${twice}" would be priced twice`, "priceId");
  // Half the limit leaves room for tax and usage, so that a renewal cannot fail on its size.
  const feesCents = sum(items, (item) =>
    sum(fixedComponentsOf(item), (charge) => charge.amountCents * item.quantity),
  );
  if (feesCents > MAX_CENTS / 2)
    refuse("amount_too_large", "The price times the quantity is too large to bill exactly", "quantity");
}

/** Whether it is paid in instalments, or staff have filed it as a payment plan. */
export function isPaymentPlan({ paymentPlan, terms }: Subscription): boolean {
  return paymentPlan || typeof mainComponentOf(terms.base)?.recurrence?.count === "number";
}

/** Whether two items are the same plan at the same price, whatever their quantities. */
export function isSamePrice(a: Item, b: Item): boolean {
  return a.priceId === b.priceId && a.planId === b.planId;
}
