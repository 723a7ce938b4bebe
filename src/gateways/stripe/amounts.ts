import { decimalsOf, formatMoney } from "../../billing/core/money";
import type { Outcome } from "../../billing/model/outcome";
import type { Transaction } from "../../billing/model/payment";
import { isWholeAtStripe } from "../../billing/payments/amount-steps";

/** Stripe counts these in thousandths, and takes only multiples of ten. */
const THREE_DECIMALS = new Set(["BHD", "JOD", "KWD", "OMR", "TND"]);

type Money = Pick<Transaction, "amountCents" | "currency">;

/** Stripe's unit and ISO 4217's minor unit, each as how many make a major one. */
function unitsOf(currency: string): { theirs: bigint; ours: bigint } {
  const decimals = isWholeAtStripe(currency) ? 0 : THREE_DECIMALS.has(currency) ? 3 : 2;
  return { theirs: 10n ** BigInt(decimals), ours: 10n ** BigInt(decimalsOf(currency)) };
}

/** The amount as Stripe counts it, or null if it could only be sent rounded. */
export function toStripeAmount({ amountCents, currency }: Money): number | null {
  const { theirs, ours } = unitsOf(currency);
  const scaled = BigInt(amountCents) * theirs;
  const step = THREE_DECIMALS.has(currency) ? 10n : 1n;
  return scaled % (ours * step) === 0n ? Number(scaled / ours) : null;
}

/** An amount of Stripe's in minor units. */
export function fromStripeAmount(amount: number, currency: string): number {
  const { theirs, ours } = unitsOf(currency);
  return Number((BigInt(amount) * ours) / theirs);
}

/** The outcome for an amount that `toStripeAmount` has no number for. */
export function tooPrecise({ amountCents, currency }: Money): Outcome {
  return {
    status: "canceled",
    message: `Stripe cannot move an amount as precise as ${formatMoney(amountCents, currency)}`,
  };
}
