// Tells a history to the real rules, through `decide`, and reads the books back.
import type { Command } from "../../src/billing/commands";
import { Refusal } from "../../src/billing/core/refusal";
import type { Component } from "../../src/billing/model/catalogue";
import { type Product as Catalogued, type CouponTerms, Scenario } from "../unit/scenario";
import type { Biller, Books, Coupon, Product, Signup, Step } from "./history";

function catalogued({ id, components, taxInclusive, allowances }: Product): Catalogued {
  const priced = components.map((component): Component => {
    if (component.type === "fee") {
      const { cents, interval, count } = component;
      return { type: "fixed", amountCents: cents, recurrence: interval && { ...interval, count } };
    }
    const { interval, ...pricing } = component;
    return { ...pricing, recurrence: { ...interval, count: null } };
  });
  return {
    plan: {
      id,
      name: `Product ${id}`,
      trialDays: 0,
      credits: allowances.map(({ meter, units }) => ({ meter, amount: units })),
    },
    price: { id, planId: id, currency: "USD", taxInclusive, components: priced },
  };
}

function couponTerms({ periods, ...off }: Coupon): CouponTerms {
  const discount = "percent" in off ? off : { ...off, currency: "USD" };
  if (periods === "once") return { discount, periods: 1, duration: "once" };
  return { discount, periods, duration: periods === null ? "forever" : "repeating" };
}

function start({ plan, addOns, coupon, hasCard, startAt, imported, ...signup }: Signup): Scenario {
  return new Scenario({
    ...signup,
    product: catalogued(plan),
    addOns: addOns.map(catalogued),
    coupon: coupon ? couponTerms(coupon) : undefined,
    card: hasCard ? "ok" : null,
    startAt: startAt ?? undefined,
    opening: imported
      ? { type: "carried_over", paidUntil: imported.paidUntil, couponPeriods: imported.couponPeriodsUsed }
      : undefined,
  });
}

/** The steps that are one command each. A position that names nothing becomes an id that nothing has. */
function commandFor({ subscription, invoices, payments }: Scenario, step: Step): Command {
  const addOn = "addOn" in step ? (subscription.terms.addOns[step.addOn]?.id ?? -1) : -1;
  const invoiceId = "invoice" in step ? (invoices[step.invoice]?.id ?? -1) : -1;
  switch (step.type) {
    case "cancel_add_on":
      return { type: "cancel_items", itemIds: [addOn], when: step.when };
    case "revoke_add_on":
      return { type: "revoke_items", itemIds: [addOn] };
    case "refund": {
      const paid = payments.find(
        (payment) => payment.invoiceId === invoiceId && payment.status === "succeeded",
      );
      return { type: "refund", paymentId: paid?.id ?? -1, amountCents: step.cents, reason: null };
    }
    case "credit":
      return { type: "credit", invoiceId, amountCents: step.cents, description: "Goodwill" };
    case "void":
      return { type: "void", invoiceId };
    default:
      return step as Command;
  }
}

function take(scenario: Scenario, step: Step): unknown {
  switch (step.type) {
    case "advance":
      return scenario.advance(step.to);
    case "sleep":
      return scenario.sleepUntil(step.to);
    case "change":
      return scenario.change(
        { product: step.plan ? catalogued(step.plan) : undefined, quantity: step.quantity ?? undefined },
        step.when,
      );
    case "add":
      return scenario.addOn(catalogued(step.product), step.quantity);
    case "coupon":
      return step.coupon
        ? scenario.applyCoupon(couponTerms(step.coupon))
        : scenario.do({ type: "set_coupon", coupon: null });
    case "use":
      return scenario.use(step.units, { meter: step.meter, at: step.timestamp });
    case "card":
      return Object.assign(scenario, { card: scenario.card && (step.works ? "ok" : "decline") });
    case "tax":
      return Object.assign(scenario, { taxRates: step.rates }).do({ type: "catch_up" });
    default:
      return scenario.do(commandFor(scenario, step));
  }
}

function booksOf({
  subscription,
  invoices,
  creditNotes,
  payments,
  balance,
  remaining,
  mrr,
}: Scenario): Books {
  const { status, endedAt, cancellation, terms } = subscription;
  const positions = new Map(invoices.map(({ id }, position) => [id, position]));
  return {
    status,
    endedAt,
    cancelAt: status === "ended" ? null : (cancellation?.at ?? null),
    items: [terms.base, ...terms.addOns].map(({ priceId, quantity }) => ({ productId: priceId, quantity })),
    invoices: invoices.map(({ issuedAt, lines, taxCents, totalCents, amountDueCents, status }) => ({
      issuedAt,
      lines: lines.map(({ kind, amountCents, discountCents, periodStart, periodEnd }) => ({
        kind,
        amountCents,
        discountCents,
        start: periodStart,
        end: periodEnd,
      })),
      taxCents,
      totalCents,
      dueCents: amountDueCents,
      status,
    })),
    creditNotes: creditNotes.map(({ invoiceId, issuedAt, totalCents, taxCents, reason }) => ({
      invoice: positions.get(invoiceId),
      issuedAt,
      totalCents,
      taxCents: reason === "refund" || reason === "adjustment" ? taxCents : null,
    })),
    charges: payments.map(({ invoiceId, createdAt, amountCents, status }) => ({
      invoice: positions.get(invoiceId),
      at: createdAt,
      cents: amountCents,
      succeeded: status === "succeeded",
    })),
    balanceCents: balance,
    remaining,
    mrrCents: mrr,
  };
}

/** The engine as a `Biller`. Its scenario shows the documents themselves. */
export function engineBiller(signup: Signup): Biller & { scenario: Scenario } {
  const scenario = start(signup);
  return {
    scenario,
    apply(step) {
      try {
        take(scenario, step);
        // The billing run comes at once for whatever a step has made due, unless Perennial is down.
        if (
          !scenario.asleep ||
          step.type === "cancel" ||
          step.type === "end" ||
          (step.type === "use" && scenario.subscription.status === "ended")
        )
          scenario.advance(scenario.now);
        return true;
      } catch (error) {
        if (error instanceof Refusal) return false;
        throw error;
      }
    },
    books: () => booksOf(scenario),
  };
}
