import { customPriceOffer } from "../../billing/catalogue/items";
import type { Signup } from "../../billing/model/signup";
import { invalid } from "../../http/problem";
import type { Related } from "./relationships";
import { type CreateRequest, centsOf, checkedInterval } from "./requests";

/** The signup that a request to create stands for: one that was paid for elsewhere, at a price of its own. */
export function signupFor(
  { attributes, relationships }: CreateRequest,
  { plan, ...related }: Related,
): Signup {
  const { currency, tax = null, total_cycles_due: cyclesDue = null } = attributes;
  const errors = [...related.errors];
  const paymentPlan = attributes.type === "payment plan";
  const amountCents = centsOf("total_price", attributes.total_price, currency, errors);
  const fixedTaxCents = tax === null ? null : centsOf("tax", tax, currency, errors);
  const interval = checkedInterval(
    { unit: attributes.interval_type, every: attributes.interval_count },
    errors,
  );
  if (errors.length > 0) throw invalid(errors);
  const recurrence = { ...interval, count: paymentPlan ? cyclesDue : null };
  const name = paymentPlan ? "Payment plan" : "Subscription";
  return {
    customerId: relationships.user,
    base: customPriceOffer({ amountCents, recurrence }, { name, currency, taxInclusive: false }, plan),
    fixedTaxCents,
    startAt: attributes.start_date,
    opening: {
      type: "carried_over",
      paidUntil: attributes.paid_until,
      cyclesPaid: attributes.total_cycles_paid,
      canceledAt: attributes.canceled_on ?? undefined,
      inactive: !attributes.is_active,
    },
    attributes: {
      brand: attributes.brand,
      note: attributes.note,
      orderId: relationships.order,
      paymentMethodId: relationships.paymentMethod,
      paymentPlan,
      cyclesDue,
    },
  };
}
