// What one subscription should be billed, worked out from the billing rules. It shares no code with the engine.

export const DAY = 86_400_000;

/** `amount` times `numerator / denominator`, exactly, and then rounded half away from zero. */
function share(amount, numerator, denominator) {
  const twice = (2n * BigInt(Math.abs(amount)) * BigInt(numerator)) / BigInt(denominator);
  return Math.sign(amount) * Number((twice + 1n) / 2n);
}

/** The anchor plus `count` intervals, clamped to the month's last day. */
function after(anchor, { months, days }, count) {
  if (days) return anchor + count * days * DAY;
  const date = new Date(anchor);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count * months, day);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

/** Graduated tiers, with unit costs in hundredths of a cent. */
function usageCents(tiers, units) {
  const hundredths = tiers.map(({ upTo = Infinity, cost }, index) => {
    return Math.max(0, Math.min(units, upTo) - (tiers[index - 1]?.upTo ?? 0)) * cost;
  });
  return share(total(hundredths), 1, 100);
}

function discounted(cents, coupon) {
  return coupon ? cents - Math.min(cents, coupon.cents ?? share(cents, coupon.percent, 100)) : cents;
}

export const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

const sameInterval = (a, b) => a.months === b.months && a.days === b.days;

/**
 * A subscription whose every charge succeeds. A price is `{cents, months or days, taxInclusive, tiers}`, a coupon
 * is `{percent or cents, periods}`, and tax rates are in thousandths of a percent.
 */
export class Model {
  /** The totals of its invoices, in order, and of all its credit notes together. */
  invoices = [];
  creditedCents = 0;
  /** What the running period has been invoiced and not credited, which caps any credit. */
  creditableCents = 0;
  status = "active";
  cancelling = false;
  scheduled = null;
  /** Its periods so far, each with its usage. The last is running. */
  periods = [];
  /** What the running period's fee was really billed at, and from when. */
  billed = null;

  constructor({ price, seats, coupon, taxRates, trialDays }, now) {
    Object.assign(this, { price, seats, taxRates, anchor: now + trialDays * DAY, count: 0 });
    this.applyCoupon(coupon);
    if (trialDays === 0) this.#openPeriod(now);
    else {
      this.status = "trialing";
      this.periods.push({ start: now, end: this.anchor, units: 0, billedCents: 0, tiers: [] });
    }
  }

  get period() {
    return this.periods.at(-1);
  }

  /** Does what the calendar holds, up to and including `now`. */
  passTo(now) {
    if (this.status === "paused" && this.pause.until <= now) this.unpause(this.pause.until);
    while (this.status !== "paused" && this.status !== "ended" && this.period.end <= now) {
      const { end } = this.period;
      if (this.cancelling) return this.end(end, false);
      if (this.scheduled) this.#adopt(this.scheduled, end);
      this.status = "active";
      this.#openPeriod(end);
    }
  }

  applyCoupon(coupon) {
    this.coupon = coupon;
    this.couponPeriodsLeft = coupon ? (coupon.periods ?? Infinity) : 0;
  }

  changeAtPeriodEnd(terms) {
    this.scheduled = terms.price === this.price && terms.seats === this.seats ? null : terms;
  }

  changeNow(terms, now) {
    this.scheduled = null;
    if (terms.price === this.price && terms.seats === this.seats) return;
    if (this.status === "trialing") return void Object.assign(this, terms);
    const credit = this.#unused(now);
    if (this.#adopt(terms, now)) return this.#openPeriod(now, [credit]);
    const { start, end } = this.period;
    const cents = share(discounted(this.price.cents * this.seats, this.periodCoupon), end - now, end - start);
    this.billed = { ...this.#line(cents), from: now };
    this.#settle([credit, this.billed]);
  }

  pauseUntil(until, now) {
    this.pause = { since: now, until, status: this.status };
    this.status = "paused";
  }

  unpause(now) {
    const pausedFor = now - this.pause.since;
    this.status = this.pause.status;
    if (pausedFor === 0) return;
    this.period.start += pausedFor;
    this.period.end += pausedFor;
    if (this.billed) this.billed.from += pausedFor;
    Object.assign(this, { anchor: this.period.end, count: 0 });
  }

  end(now, prorate) {
    if (prorate && this.billed)
      this.#settle([this.#unused(this.status === "paused" ? this.pause.since : now)]);
    this.status = "ended";
    this.period.end = Math.min(this.period.end, now);
    this.billLastUsage();
  }

  /** Usage that an ended subscription still owes gets an invoice of its own. */
  billLastUsage() {
    const before = this.periods.map(({ billedCents }) => billedCents);
    const cents = this.#rateUsage();
    // An amount off is not given twice for one period: what its usage was billed before has used that much up.
    const usedUp = total(
      before.filter((billedCents, index) => billedCents !== this.periods[index].billedCents),
    );
    const coupon = this.#couponNow();
    const left = coupon?.cents === undefined ? coupon : { cents: Math.max(0, coupon.cents - usedUp) };
    if (cents > 0) this.#settle([this.#line(discounted(cents, left))], { evenIfZero: true });
  }

  /** Takes on new terms. Returns whether the interval is new, and with it the anchor. */
  #adopt(terms, now) {
    const restarts = !sameInterval(terms.price, this.price);
    Object.assign(this, terms, { scheduled: null }, restarts && { anchor: now, count: 0 });
    return restarts;
  }

  #openPeriod(start, credits = []) {
    const feeCents = this.price.cents * this.seats;
    const cents = feeCents + this.#rateUsage();
    const end = after(this.anchor, this.price, ++this.count);
    this.periods.push({ start, end, units: 0, billedCents: 0, tiers: this.price.tiers ?? [] });
    this.periodCoupon = this.#couponNow();
    this.couponPeriodsLeft -= 1;
    this.billed = { ...this.#line(discounted(feeCents, this.periodCoupon)), from: start };
    const lines = [...credits, this.#line(discounted(cents, this.periodCoupon))];
    if (credits.length === 0) this.creditableCents = 0;
    this.#settle(lines, { evenIfZero: credits.length === 0 });
  }

  /** Rates every period afresh, and returns what has not been billed yet. */
  #rateUsage() {
    return total(
      this.periods.map((period) => {
        const before = period.billedCents;
        period.billedCents = usageCents(period.tiers, period.units);
        return period.billedCents - before;
      }),
    );
  }

  #couponNow() {
    return this.couponPeriodsLeft > 0 ? this.coupon : undefined;
  }

  #line(cents) {
    return { cents, taxed: !this.price.taxInclusive };
  }

  #unused(now) {
    const { cents, taxed, from } = this.billed;
    return { cents: -share(cents, this.period.end - now, this.period.end - from), taxed };
  }

  /** A net charge is invoiced, and a net credit is credited. Tax is rounded once per rate. */
  #settle(lines, { evenIfZero = false } = {}) {
    const taxable = total(lines.filter(({ taxed }) => taxed).map(({ cents }) => cents));
    const taxes = this.taxRates.map((rate) => share(taxable, rate, 100_000));
    const cents = total([...lines.map((line) => line.cents), ...taxes]);
    const creditCents = Math.min(Math.max(0, -cents), this.creditableCents);
    this.creditedCents += creditCents;
    this.creditableCents += Math.max(0, cents) - creditCents;
    if (cents > 0 || evenIfZero) this.invoices.push(cents);
  }
}
