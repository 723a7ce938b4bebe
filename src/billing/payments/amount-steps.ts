// The amounts that each gateway can move. Minimums depend on the merchant's account, so the provider is asked.

import { decimalsOf } from "../core/money";
import type { Transaction } from "../model/payment";

/** From docs.stripe.com/currencies. ISK and UGX are not here: Stripe counts them in hundredths that must be zero. */
const WHOLE_AT_STRIPE = new Set("BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF".split(" "));

/** Whether Stripe counts the currency in whole units. */
export function isWholeAtStripe(currency: string): boolean {
  return WHOLE_AT_STRIPE.has(currency);
}

/** The gateway moves only multiples of this many minor units. Stripe never takes a third decimal. */
export function stepOf({ gateway, currency }: Pick<Transaction, "gateway" | "currency">): number {
  if (gateway !== "stripe") return 1;
  return 10 ** Math.max(0, decimalsOf(currency) - (isWholeAtStripe(currency) ? 0 : 2));
}

/** The most of an amount that its gateway can move. */
export function movableCents(money: Pick<Transaction, "gateway" | "currency" | "amountCents">): number {
  return money.amountCents - (money.amountCents % stepOf(money));
}
