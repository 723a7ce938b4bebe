import type Fraction from "fraction.js";
import { type Decimal, exact, roundCents } from "../core/money";
import type { Tier, UsageModel } from "../model/catalogue";

function reaches(tier: Tier, units: Fraction): boolean {
  return tier.upTo === null || units.lte(exact(tier.upTo));
}

/** Each tier prices the units that fall in it. The first tier's flat fee is due even at zero. */
function graduated(tiers: Tier[], units: Fraction): Fraction {
  let cost = exact(0);
  let below = exact(0);
  for (const tier of tiers) {
    const top = tier.upTo === null || reaches(tier, units) ? units : exact(tier.upTo);
    cost = cost.add(top.sub(below).mul(exact(tier.unitCents))).add(exact(tier.flatCents));
    if (reaches(tier, units)) break;
    below = top;
  }
  return cost;
}

/** The tier that the total falls in prices every unit. */
function volume(tiers: Tier[], units: Fraction): Fraction {
  const tier = tiers.find((candidate) => reaches(candidate, units));
  return tier ? units.mul(exact(tier.unitCents)).add(exact(tier.flatCents)) : exact(0);
}

function cost(pricing: UsageModel, units: Fraction): Fraction {
  switch (pricing.model) {
    case "per_unit":
      return units.mul(exact(pricing.unitCents));
    case "package":
      return units.div(exact(pricing.packageSize)).ceil().mul(exact(pricing.packageCents));
    case "graduated":
      return graduated(pricing.tiers, units);
    case "volume":
      return volume(pricing.tiers, units);
  }
}

/** `amount` less `used`, and never below zero. */
export function leftOf(amount: Decimal, used: Decimal): Decimal {
  const left = exact(amount).sub(exact(used));
  return left.gt(0) ? left.toString() : "0";
}

/** What this many units of overage cost. */
export function rate(pricing: UsageModel, overage: Decimal): number {
  return roundCents(cost(pricing, exact(overage)));
}
