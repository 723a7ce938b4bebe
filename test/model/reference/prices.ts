// Words, Periods and Usage: what can be told from a price alone.

import type { Interval, Metered, Product, Tier } from "../history";
import { longest, nameOf } from "./calendar";
import {
  add,
  decimal,
  divide,
  excess,
  type Fraction,
  isLess,
  isPositive,
  min,
  multiply,
  round,
  roundUp,
  spell,
  sum,
  ZERO,
} from "./fraction";

type Component = Product["components"][number];

/** An item that is free and has no rule is instead a monthly fee of zero. */
export function componentsOf({ components }: Product): Component[] {
  if (components.some((component) => component.interval !== null || !isFree(component))) return components;
  return [{ type: "fee", cents: 0, interval: { unit: "month", every: 1 }, count: null }];
}

export function meteredOf(product: Product): Metered[] {
  return product.components.filter((component) => component.type === "usage");
}

/** An item's interval is the longest among its components. */
export function intervalOf(product: Product): Interval | null {
  return longest(componentsOf(product).map((component) => component.interval));
}

export function hasInstalments(product: Product): boolean {
  return product.components.some((c) => c.type === "fee" && c.interval !== null && c.count !== null);
}

export function isOnlyInstalmentsAndOneTimeFees(product: Product): boolean {
  return componentsOf(product).every((c) => c.type === "fee" && (c.interval === null || c.count !== null));
}

export function isFree(component: Component): boolean {
  if (component.type === "fee") return component.cents === 0;
  if (component.model === "per_unit") return !isPositive(decimal(component.unitCents));
  if (component.model === "package") return !isPositive(decimal(component.packageCents));
  return component.tiers.every((tier) => tier.flatCents === 0 && !isPositive(decimal(tier.unitCents)));
}

/** The same text for components that bill the same, however their intervals and decimals are written. */
export function describe(component: Component): string {
  const interval = nameOf(component.interval);
  if (component.type === "fee") return `${component.cents} every ${interval}, ${component.count} times`;
  const number = (text: string | null) => text && spell(decimal(text));
  const head = `${component.meter} every ${interval}, ${component.model}`;
  if (component.model === "per_unit") return `${head} ${number(component.unitCents)}`;
  if (component.model === "package") {
    return `${head} ${number(component.packageCents)} for ${number(component.packageSize)}`;
  }
  return `${head} ${component.tiers.map((tier) => [number(tier.upTo), number(tier.unitCents), tier.flatCents])}`;
}

export function billsTheSame(a: Product, b: Product): boolean {
  const all = (product: Product) => componentsOf(product).map(describe).join("; ");
  return a.taxInclusive === b.taxInclusive && all(a) === all(b);
}

export function priceAMeterTwice(products: Product[]): boolean {
  const meters = products.flatMap(meteredOf).map((price) => price.meter);
  return new Set(meters).size < meters.length;
}

/** What units of overage cost, rounded once. */
export function costOf(price: Metered, units: Fraction): number {
  switch (price.model) {
    case "per_unit":
      return round(multiply(units, decimal(price.unitCents)));
    case "package":
      return round(multiply(roundUp(divide(units, decimal(price.packageSize))), decimal(price.packageCents)));
    case "graduated":
      return round(sum(tiersReached(price.tiers, units).map(({ tier, within }) => tierCost(tier, within))));
    case "volume": {
      const last = tiersReached(price.tiers, units).at(-1);
      return last ? round(tierCost(last.tier, units)) : 0;
    }
  }
}

function tierCost(tier: Tier, units: Fraction): Fraction {
  return add(tier.flatCents, multiply(units, decimal(tier.unitCents)));
}

/** A tier's bound is inclusive, and the first tier is reached even at zero. */
function tiersReached(tiers: Tier[], units: Fraction): { tier: Tier; within: Fraction }[] {
  const reached = [];
  let below = ZERO;
  for (const tier of tiers) {
    const top = tier.upTo === null ? units : min(units, decimal(tier.upTo));
    reached.push({ tier, within: excess(top, below) });
    if (!isLess(top, units)) break;
    below = top;
  }
  return reached;
}
