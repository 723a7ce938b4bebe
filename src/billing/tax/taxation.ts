import type Fraction from "fraction.js";
import { mainComponentOf } from "../catalogue/items";
import { exact, ratio, roundCents, sum } from "../core/money";
import type { Draft } from "../model/draft";
import type { Line, Party, TaxLine } from "../model/invoice";
import type { PaymentMethod } from "../model/payment-method";
import type { Taxation } from "../model/tax";

/** All that tax depends on. A draft is one. */
export type Taxpayer = Pick<Draft, "subscription" | "taxRates"> & {
  buyer: {
    party: Pick<Party, "country" | "region">;
    method: Pick<PaymentMethod, "billingCountry" | "billingRegion"> | null;
  };
};

/** The address that decides tax: the payment method's if it has one, and otherwise the customer's. */
export function taxAddressOf({ method, party }: Taxpayer["buyer"]): Pick<Party, "country" | "region"> {
  return method?.billingCountry
    ? { country: method.billingCountry, region: method.billingRegion ?? undefined }
    : party;
}

/** How the subscription's lines are taxed now: at every rate that matches its billing address. */
export function taxationOf({ subscription, buyer, taxRates }: Taxpayer, included: boolean): Taxation {
  const { fixedTaxCents, base } = subscription.terms;
  if (fixedTaxCents !== null) {
    // As a rate, a set amount of tax follows discounts and proration like any other.
    const priceCents = (mainComponentOf(base)?.amountCents ?? 0) * base.quantity;
    if (fixedTaxCents === 0 || priceCents === 0) return { rates: [], included };
    return {
      rates: [{ name: "Tax", percent: ratio(fixedTaxCents, priceCents).mul(100).toFraction() }],
      included: false,
    };
  }
  const address = taxAddressOf(buyer);
  const rates = taxRates
    .filter(({ country }) => country === address.country)
    .filter(({ region }) => region === null || region.toUpperCase() === address.region?.toUpperCase())
    .map(({ name, percent }) => ({ name, percent }));
  return { rates, included };
}

/** One plus all the rates: what an amount without tax is multiplied by. */
function markup({ rates }: Taxation): Fraction {
  return rates.reduce((factor, { percent }) => factor.add(exact(percent).div(100)), exact(1));
}

/** A line's amount without its tax. */
export function withoutTax(amount: Fraction, taxation: Taxation): Fraction {
  return taxation.included ? amount.div(markup(taxation)) : amount;
}

/** A line's amount with its tax. */
export function withTax(amount: Fraction, taxation: Taxation): Fraction {
  return taxation.included ? amount : amount.mul(markup(taxation));
}

/** The tax on discounted lines, rounded once per rate. */
export function taxesOn(lines: Pick<Line, "amountCents" | "discountCents" | "taxation">[]): TaxLine[] {
  const bases = new Map<string, { name: string; percent: string; included: boolean; base: Fraction }>();
  for (const { amountCents, discountCents, taxation } of lines) {
    const seen = new Map<string, number>();
    for (const { name, percent } of taxation.rates) {
      // Two rates may be alike in name and size, and both apply.
      const alike = `${taxation.included} ${percent} ${name}`;
      seen.set(alike, (seen.get(alike) ?? 0) + 1);
      const key = `${seen.get(alike)} ${alike}`;
      const net = withoutTax(exact(amountCents - discountCents), taxation);
      bases.set(key, {
        name,
        percent,
        included: taxation.included,
        base: net.add(bases.get(key)?.base ?? 0),
      });
    }
  }
  return [...bases.values()].map(({ base, ...rate }) => ({
    ...rate,
    baseCents: roundCents(base),
    taxCents: roundCents(base.mul(exact(rate.percent)).div(100)),
  }));
}

/** An amount of the base item before any discount, split as its invoice would be today. */
export function splitTax(taxpayer: Taxpayer, amountCents: number): { netCents: number; taxCents: number } {
  const taxation = taxationOf(taxpayer, taxpayer.subscription.terms.base.taxInclusive);
  const taxCents = sum(taxesOn([{ amountCents, discountCents: 0, taxation }]), (tax) => tax.taxCents);
  return { netCents: taxation.included ? amountCents - taxCents : amountCents, taxCents };
}
