import { itemsOf } from "../catalogue/items";
import type { Interval, Time } from "../core/calendar";
import { contains, roughYears } from "../core/calendar";
import type { BilledPeriod, PeriodDiscount } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { periodOf } from "../subscriptions/anchor";
import { isInstalment } from "../subscriptions/recurring-charges";
import { addPeriod, openPeriods, periodsFrom } from "./billed-periods";
import type { FeeLine } from "./fee-lines";
import { billedFeeOf } from "./fee-lines";
import type { Repricing } from "./reprice";
import { reprice } from "./reprice";

/** The discount of a period that a change opens: that of the plan's running fee period, or else of the plan period. */
function discountForNewPeriod(subscription: Subscription, at: Time): PeriodDiscount | null {
  const [planFees] = subscription.billed
    .filter(
      (period) =>
        contains(period, at) && period.fees.some(({ itemId }) => itemId === subscription.terms.base.id),
    )
    .sort((a, b) => roughYears(b.interval) - roughYears(a.interval));
  return planFees ? (planFees.discount ?? null) : subscription.periodDiscount;
}

/** Puts a fee in the period of its interval that is running at `at`, and returns that period with any paid ahead. */
export function placeFee(
  subscription: Subscription,
  charge: RecurringCharge,
  interval: Interval,
  at: Time,
): BilledPeriod[] {
  const open = openPeriods(subscription, interval, at);
  const running =
    open.find(({ start }) => start <= at) ??
    addPeriod(
      subscription,
      interval,
      periodOf(subscription, interval, at),
      discountForNewPeriod(subscription, at),
    );
  const periods = [running, ...open.filter(({ start }) => start >= running.end)];
  charge.period = { start: running.start, end: running.end };
  charge.billedUntil = Math.max(...periods.map(({ end }) => end));
  if (!isInstalment(charge)) charge.timesBilled ||= 1;
  return periods;
}

/** Starts these fees in the middle of their periods, in place of any that leave, and returns the lines for the difference. */
export function joinPeriods(
  draft: Draft,
  charges: RecurringCharge[],
  at: Time,
  leaving?: Pick<Repricing, "before" | "leaves">,
): FeeLine[] {
  const { subscription } = draft;
  if (charges.length === 0 && !leaving) return [];
  const after = itemsOf(subscription.terms);
  const placed = charges.flatMap((charge) =>
    charge.recurrence
      ? placeFee(subscription, charge, charge.recurrence, at).map((period) => ({ period, charge }))
      : [],
  );
  return periodsFrom(subscription, at).flatMap((period) => {
    const joining = placed
      .filter((each) => each.period === period)
      .map(({ charge }) => billedFeeOf(draft, charge, period))
      .filter(({ until }) => until > period.start);
    return reprice(draft, period, {
      at,
      before: after,
      after,
      leaves: () => false,
      ...leaving,
      joining,
      givenUp: false,
    });
  });
}
