// Invoices: everything that is due at a renewal goes on one invoice.

import type { Interval } from "../history";
import { periodAt } from "./calendar";
import { countInvoice, discountIn, drawOn, giveTo, sharing } from "./coupons";
import { bill } from "./documents";
import { oneTimeLine, periodLine } from "./fee-lines";
import { feesOf, isRunning, liveIntervals, markBilled, openPeriod, sharedPeriod } from "./items";
import { priceChange } from "./proration";
import type { Discount, DraftLine, Fee, Invoice, Period, PlanPeriod, Subscription } from "./state";
import { presentTerms, termsAt } from "./usage";
import { corrections, usageLine, waitingUsage } from "./usage-lines";

/** The fees whose periods start, and one-time fees that have not been billed. */
export function dueFees(s: Subscription, at: number): Fee[] {
  return feesOf(s).filter((fee) => fee.timesLeft > 0 && !fee.forgone && !isRunning(fee.period, at));
}

type Renewal = {
  /** The lines of any change at that time. */
  changeLines: DraftLine[];
  /** The plan period that was current until then. */
  earlier: PlanPeriod;
  cause: Invoice["cause"];
  /** Cancelling: an end after downtime wins against the periods that are not over. */
  onlyIfOver?: boolean;
};

/** Bills the fees and the usage that are due. */
export function invoiceRenewal(s: Subscription, at: number, renewal: Renewal): Invoice | null {
  const { changeLines, earlier, cause, onlyIfOver } = renewal;
  if (onlyIfOver) forgoCurrentPeriods(s, at);
  const usageWaits = onlyIfOver === true && !startsAPeriodThatIsOver(s, at);
  if (onlyIfOver) holdPlanPeriodBack(s, earlier, usageWaits, at);

  const midway = dueFees(s, at).filter((fee) => renewsMidway(s, fee, at));
  const fees = dueFees(s, at).filter((fee) => !midway.includes(fee));
  const others = feesOf(s).filter((fee) => !midway.includes(fee));
  const priced = [...changeLines, ...priceChange(s, others, at, false)];

  // Coupons: if nothing has been invoiced in a plan period, an invoice at its end with only usage belongs to it.
  const onlyUsage = fees.length === 0 && priced.length === 0;
  const planPeriod = onlyUsage && !earlier.invoiced ? earlier : s.planPeriod;
  return invoiceIn(s, planPeriod.yieldsTo ?? planPeriod, at, { priced, fees, usageWaits, cause });
}

/**
 * No plan period begins if the plan's own fee is left out. Nor does one where usage waits, until a later fee is billed.
 * A scheduled change that starts a new period, or is to a price with fees, always begins one.
 */
function holdPlanPeriodBack(s: Subscription, earlier: PlanPeriod, usageWaits: boolean, at: number): void {
  if (s.lastScheduledAt === s.planPeriod.since) return;
  const planFeeIsLeftOut = s.items[0].fees.some((fee) => fee.forgone && fee.interval !== null);
  if (s.planPeriod !== earlier) {
    if (usageWaits || planFeeIsLeftOut) s.planPeriod.yieldsTo = earlier.yieldsTo ?? earlier;
  } else if (!planFeeIsLeftOut && dueFees(s, at).length > 0) {
    delete s.planPeriod.yieldsTo;
  }
}

/** An add-on that kept its period through a change renews in the middle of the anchor's. It is prorated as in a change. */
function renewsMidway(s: Subscription, { interval, period, inInstalments }: Fee, at: number): boolean {
  return (
    interval !== null && period !== null && !inInstalments && periodAt(s.calendar, interval, at).start < at
  );
}

/** A one-time fee is billed if the plan's first period is over. */
function forgoCurrentPeriods(s: Subscription, at: number): void {
  for (const fee of dueFees(s, at)) {
    const { end } = fee.interval ? periodAt(s.calendar, fee.interval, at) : s.planPeriod;
    fee.forgone = end > s.now && end !== Infinity;
  }
}

/** Whether a period of a fee, a meter or an allowance starts then and is over. It may be the rest of the anchor's. */
function startsAPeriodThatIsOver(s: Subscription, at: number): boolean {
  const [before, after] = [termsAt(s, at - 1), presentTerms(s)];
  const whole = s.items.flatMap((item) => liveIntervals(item, at)).map((i) => periodAt(s.calendar, i, at));
  // A meter's period counts as starting wherever it gets a new line.
  const newLines = [...after.lines.values()].filter(({ start }) => start === at);
  const renewedGrants = after.grants.filter(
    ({ itemId, pool }) =>
      pool.start === at ||
      before.grants.some(
        (old) => old.itemId === itemId && old.pool.meter === pool.meter && old.pool.end === at,
      ),
  );
  const ends = [
    ...whole.filter(({ start }) => start === at).map(({ end }) => end),
    ...newLines.map((line) => line.periodEnd),
    ...renewedGrants.map(({ pool }) => pool.end),
  ];
  return ends.some((end) => end <= s.now) || dueFees(s, at).some((fee) => fee.interval !== null);
}

/** Cancelling: usage that is waiting at the end gets an invoice of its own, which belongs to the last plan period. */
export function invoiceClosing(s: Subscription, at: number): void {
  invoiceIn(s, s.planPeriod.yieldsTo ?? s.planPeriod, at, {
    priced: [],
    fees: [],
    usageWaits: false,
    cause: "renewal",
  });
}

type Due = { priced: DraftLine[]; fees: Fee[]; usageWaits: boolean; cause: Invoice["cause"] };

/** Shares the plan period's discount out over the fees and then the usage. Lines that are `priced` have their own. */
function invoiceIn(
  s: Subscription,
  planPeriod: PlanPeriod,
  at: number,
  { priced, fees, usageWaits, cause }: Due,
): Invoice | null {
  const corrected = usageWaits ? [] : corrections(s);
  const usage = usageWaits ? [] : waitingUsage(s);
  const discount = discountIn(s, planPeriod);
  const discountOf = sharing(discount);
  const lines = [
    ...fees.map((fee) => billFee(s, fee, discount, discountOf(fee.cents), at)),
    ...usage.map((line) => usageLine(s, line, discount, discountOf(line.cents))),
  ];
  const invoice = bill(s, [...priced, ...lines, ...corrected], at, cause);
  // Only fees that renew and usage count for a coupon. If they are all zero, it takes a renewal's invoice.
  const zerosCount = invoice !== null && cause === "renewal";
  if (lines.some((line) => line.amountCents > 0 || zerosCount)) countInvoice(s, planPeriod);
  return invoice;
}

/** A fee is discounted as a whole, and then prorated if it is billed for less than its period. */
function billFee(
  s: Subscription,
  fee: Fee,
  discount: Discount | null,
  offCents: number,
  at: number,
): DraftLine {
  fee.timesLeft--;
  if (fee.interval === null) {
    markBilled(s, fee, null);
    drawOn(discount, offCents);
    return oneTimeLine(fee, offCents, at);
  }
  // A fee's first period is billed in full, also after a start in the past.
  const start = fee.period === null ? periodAt(s.calendar, fee.interval, at).start : at;
  const period = periodToRenew(s, fee.interval, start, fee.inInstalments, discount);
  markBilled(s, fee, period);
  const line = periodLine(fee, period, fee.cents - offCents, start);
  period.limitCents += offCents;
  giveTo(period, line.discountCents);
  return line;
}

/** The period that the anchor gives. An instalment that renews in the middle of it has the rest to itself, and is billed whole. */
function periodToRenew(
  s: Subscription,
  interval: Interval,
  start: number,
  inInstalments: boolean,
  discount: Discount | null,
): Period {
  const span = periodAt(s.calendar, interval, start);
  if (inInstalments && start > span.start) {
    return openPeriod(s, { start, end: span.end }, { interval, shared: false, own: true, discount });
  }
  const running = sharedPeriod(s, interval, start);
  if (running && running.discount === discount) return running;
  return openPeriod(s, span, { interval, shared: !running, discount });
}
