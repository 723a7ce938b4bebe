import type Fraction from "fraction.js";
import type { Decimal } from "../core/money";
import { exact, lesser, roundCents } from "../core/money";

/** A percentage, or an amount in the document's currency. */
export type Reduction = { percent: Decimal } | { cents: number };

/** The exact discount on an amount. It never exceeds that amount. */
export function discountOn(amount: Fraction, discount: Reduction | null): Fraction {
  if (!discount) return exact(0);
  if ("percent" in discount) return amount.mul(exact(discount.percent)).div(100);
  return lesser(amount, exact(discount.cents));
}

/**
 * Shares a discount out over amounts, in order. Each takes what it adds to the discount on the running
 * subtotal, so the shares add up to the discount on the whole, rounded once.
 */
export function shareDiscount<T extends { amountCents: number }>(
  entries: T[],
  discount: Reduction | null,
): Map<T, number> {
  const shares = new Map<T, number>();
  let subtotal = 0;
  let given = 0;
  for (const entry of entries) {
    subtotal += entry.amountCents;
    const share = discount ? roundCents(discountOn(exact(subtotal), discount)) - given : 0;
    shares.set(entry, share);
    given += share;
  }
  return shares;
}
