import { longestInterval, mainComponentOf } from "../../billing/catalogue/items";
import { distinctIntervals, isoTime, sameInterval, type Time, timeOrNull } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import { toMajor } from "../../billing/core/money";
import type { Party } from "../../billing/model/invoice";
import type { PaymentMethod } from "../../billing/model/payment-method";
import type { Subscription } from "../../billing/model/subscription";
import { couponInForce } from "../../billing/subscriptions/coupons";
import { billingCycle, renewsAt, runningPeriods } from "../../billing/subscriptions/periods";
import { isUnbilled } from "../../billing/subscriptions/status";
import { taxAddressOf } from "../../billing/tax/taxation";
import type { Customer } from "../../store/customers/customers";
import { partyOf } from "../../store/customers/customers";
import { customers, paymentMethods } from "../../store/schema/customers";
import { subscriptions } from "../../store/schema/subscriptions";
import { findRecords } from "../../store/sql/records";
import { listViews } from "../../store/subscriptions/views";
import { can } from "../merchants/permissions";
import { cellsOf, type ExportSource, type Layout } from "./source";

type Exported = Subscription & {
  customer: Customer | undefined;
  method: PaymentMethod | undefined;
  showsToken: boolean;
};

/** The date from which another system should bill. Open invoices are not exported, so their periods count as unpaid. */
function paidUntilOf(subscription: Subscription): Time {
  const { paidUntil, invoicedUntil, trialEnd, startedAt, status } = subscription;
  const owing = invoicedUntil !== null && invoicedUntil > (paidUntil ?? 0);
  const until =
    owing || status === "ended" ? (paidUntil ?? trialEnd ?? startedAt) : billingCycle(subscription).end;
  return Math.max(until, startedAt);
}

/** The same for each interval but the plan's. A period that began with the plan's unpaid one is on the same invoice. */
function otherIntervalsOf(subscription: Subscription): string {
  if (subscription.status === "ended" || isUnbilled(subscription)) return "";
  const cycle = billingCycle(subscription);
  const paidUntil = paidUntilOf(subscription);
  const periods = runningPeriods(subscription);
  return distinctIntervals(periods.map(({ interval }) => interval))
    .filter((interval) => !sameInterval(interval, cycle.interval))
    .map((interval) => {
      const ends = periods
        .filter((period) => period.interval && sameInterval(period.interval, interval))
        .map(({ start, billedUntil }) =>
          start === paidUntil && paidUntil < cycle.end ? start : billedUntil,
        );
      return `P${interval.every}${interval.unit.charAt(0).toUpperCase()}=${isoTime(Math.max(...ends))}`;
    })
    .join(" ");
}

/** Terms that the other columns cannot express. An import refuses these rows, so that no term is dropped silently. */
function otherTermsOf({ terms, scheduledChange, addOnCancellations }: Subscription): string {
  const held = {
    "scheduled change": scheduledChange !== null,
    "cancelled add-on": addOnCancellations.length > 0,
    "set tax": Boolean(terms.fixedTaxCents),
    "feature overrides": terms.featureOverrides !== null,
  };
  return Object.entries(held)
    .flatMap(([name, holds]) => (holds ? name : []))
    .join("; ");
}

function addressOf({ method, customer }: Exported): Pick<Party, "country" | "region"> {
  return taxAddressOf({ method: method ?? null, party: customer ? partyOf(customer) : {} });
}

const LAYOUT: Layout<Exported> = {
  id: ({ id }) => formatId("subscription", id),
  email: ({ customer }) => customer?.email,
  name: ({ customer }) => customer?.name,
  price_id: ({ terms }) => formatId("price", terms.base.priceId),
  start_date: ({ startedAt }) => isoTime(startedAt),
  paid_until: (subscription) => isoTime(paidUntilOf(subscription)),
  quantity: ({ terms }) => terms.base.quantity,
  ended_at: ({ endedAt }) => timeOrNull(endedAt),
  gateway: ({ method }) => method?.gateway,
  payment_token: ({ method, showsToken }) =>
    showsToken ? [method?.payer, method?.token].filter(Boolean).join("/") : null,
  status: ({ status }) => status,
  plan_name: ({ terms }) => terms.base.name,
  currency: ({ terms }) => terms.currency,
  amount: ({ terms }) => toMajor(mainComponentOf(terms.base)?.amountCents ?? 0, terms.currency),
  interval: ({ terms }) => longestInterval([terms.base])?.unit,
  interval_count: ({ terms }) => longestInterval([terms.base])?.every,
  add_ons: ({ terms }) =>
    terms.addOns.map(({ priceId, quantity }) => `${formatId("price", priceId)}:${quantity}`).join(" "),
  coupon: (subscription) => couponInForce(subscription)?.code,
  coupon_periods_used: (subscription) => couponInForce(subscription) && subscription.couponPeriods,
  cycles_paid: ({ cyclesPaid }) => cyclesPaid,
  anchor: ({ anchor }) => isoTime(anchor),
  renews_at: (subscription) => renewsAt(subscription) && isoTime(billingCycle(subscription).end),
  trial_end: ({ trialEnd }) => timeOrNull(trialEnd),
  canceled_at: ({ cancellation }) => timeOrNull(cancellation?.requestedAt),
  cancel_at: ({ cancellation }) => timeOrNull(cancellation?.at),
  paused_at: ({ pause }) => timeOrNull(pause?.since),
  paused_until: ({ pause }) => timeOrNull(pause?.until),
  other_terms: otherTermsOf,
  customer_id: ({ customerId }) => formatId("customer", customerId),
  billing_country: (subscription) => addressOf(subscription).country,
  billing_region: (subscription) => addressOf(subscription).region,
  tax_id: ({ customer }) => customer?.taxId,
  import_id: ({ importId }) => importId,
  other_intervals: otherIntervalsOf,
};

/** Subscriptions, in the columns that an import reads. A checkout that was never paid is no subscriber yet. */
export const subscriptionSource: ExportSource = {
  permission: "pull.subscriptions",
  key: subscriptions.id,
  headings: Object.keys(LAYOUT),
  async read(caller, page) {
    const { store } = caller;
    const { rows, next } = await listViews(store, page, {});
    const views = rows.filter(({ subscription }) => subscription.purchase?.completedAt !== null);
    const people = await findRecords(
      store,
      customers,
      views.map(({ customer }) => customer.id),
    );
    const methods = await findRecords(
      store,
      paymentMethods,
      views.flatMap(({ method }) => method?.id ?? []),
    );
    const showsToken = can(caller, "pull.payment-methods");
    return {
      rows: views.map(({ subscription, customer, method }) => ({
        key: subscription.id,
        cells: cellsOf(LAYOUT, {
          ...subscription,
          customer: people.get(customer.id),
          method: methods.get(method?.id ?? 0),
          showsToken,
        }),
      })),
      next,
    };
  },
};
