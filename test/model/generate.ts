// Makes up histories. It favours awkward meetings: the same instant, the last second, and mixed intervals.
import type { Random } from "../simulation/random";
import type { Books, Coupon, Fee, Interval, Metered, Product, Signup, Step } from "./history";

export const SECOND = 1000;
export const DAY = 86_400 * SECOND;

export const MONTH: Interval = { unit: "month", every: 1 };
export const YEAR: Interval = { unit: "year", every: 1 };
const WEEK: Interval = { unit: "week", every: 1 };
const OTHERS: Interval[] = [
  { unit: "month", every: 3 },
  { unit: "month", every: 12 },
  { unit: "week", every: 2 },
  { unit: "day", every: 10 },
];

export const METERS = ["calls", "tokens"];

/** What a history may hold. A property leaves out what its statement does. */
export type Mix = {
  intervals: Interval[];
  /** One-time fees and instalments. */
  setTotals: boolean;
  usage: boolean;
  coupons: boolean;
  tax: boolean;
  /** Trials, imports, and starts in the past or the future. */
  openings: boolean;
  /** Steps that are never taken. */
  without: Step["type"][];
};

export const EVERYTHING: Mix = {
  intervals: [MONTH, MONTH, MONTH, MONTH, MONTH, YEAR, YEAR, WEEK, WEEK, ...OTHERS],
  setTotals: true,
  usage: true,
  coupons: true,
  tax: true,
  openings: true,
  without: [],
};

/** Draws one subscription's catalogue, its signup and then its steps, one at a time. */
export class Generator {
  now: number;
  readonly plans: Product[];
  readonly addOns: Product[];
  readonly signup: Signup;
  #cardWorks = true;
  #asleep = false;
  #usedAsleep = false;
  #lastId = 0;
  /** Times at which something has happened, which late usage likes to name. */
  readonly #moments: number[] = [];

  constructor(
    readonly random: Random,
    readonly mix: Mix = EVERYTHING,
  ) {
    const day = random.pick([1, 1, 15, 28, 29, 30, 31]);
    const second = random.pick([0, 0, random.between(0, 86_399)]);
    this.now = Date.UTC(random.pick([2027, 2028]), random.between(0, 11), day) + second * SECOND;
    const usual = random.pick(mix.intervals);
    this.plans = [usual, usual, usual, random.pick(mix.intervals)].map((interval) =>
      this.#product(interval, "calls"),
    );
    this.addOns = [usual, random.pick(mix.intervals), random.pick(mix.intervals)].map((interval) =>
      this.#product(interval, "tokens"),
    );
    this.signup = this.#signup();
    // The rules do not say how a floor is taxed when the rates change, or only some of its fees include their tax.
    if (this.signup.imported)
      for (const product of [...this.plans, ...this.addOns])
        product.taxInclusive = this.plans[0].taxInclusive;
  }

  #cents(): number {
    const { random } = this;
    return random.pick([
      random.between(1, 12) * 1000,
      random.between(1, 9999),
      random.between(1, 9999),
      random.pick([0, 1, 3, 120_000]),
    ]);
  }

  #metered(meter: string, interval: Interval): Metered {
    const { random } = this;
    const unitCents = () => random.pick(["5", "2", "0.35", "1.005", "0"]);
    const tier = (upTo) => ({ upTo, unitCents: unitCents(), flatCents: random.pick([0, 0, 250]) });
    const pricing = random.pick([
      { model: "per_unit", unitCents: "5" },
      { model: "per_unit", unitCents: unitCents() },
      { model: "package", packageCents: "300", packageSize: "100" },
      { model: "graduated", tiers: [tier("100"), tier("1000"), tier(null)] },
      { model: "volume", tiers: [{ upTo: "500", unitCents: "10", flatCents: 0 }, tier(null)] },
    ]);
    return { type: "usage", meter, interval, ...pricing };
  }

  #product(interval: Interval, meter: string): Product {
    const { random, mix } = this;
    const fee = (interval, count = null): Fee => ({ type: "fee", cents: this.#cents(), interval, count });
    const components: (Fee | Metered)[] = [fee(interval)];
    if (mix.setTotals && random.chance(0.12))
      components[0] = random.pick([fee(null), fee(interval, random.between(1, 3))]);
    if (mix.setTotals && random.chance(0.12)) components.unshift(fee(null));
    if (random.chance(0.12)) components.push(fee(random.pick(mix.intervals)));
    if (mix.usage && random.chance(0.5)) {
      if (random.chance(0.12)) components.length = 0;
      components.push(this.#metered(meter, random.pick([interval, interval, MONTH, WEEK])));
    }
    const allowances = (mix.usage ? METERS : [])
      .filter((each) => random.chance(each === "calls" ? 0.55 : 0.2))
      .map((each) => ({ meter: each, units: random.pick(["100", "500", "600", "5000", "0.5"]) }));
    return { id: ++this.#lastId, components, taxInclusive: mix.tax && random.chance(0.15), allowances };
  }

  coupon(): Coupon {
    const { random } = this;
    const off = random.chance(0.5)
      ? { percent: random.pick(["10", "33.33", "50", "100"]) }
      : { cents: random.pick([333, 1000, 4000, 50_000]) };
    return { ...off, periods: random.pick(["once", 1, 2, 3, null, null]) };
  }

  #taxRates(): string[] {
    return this.mix.tax ? this.random.pick([[], [], ["21"], ["20"], ["5", "9.975"]]) : [];
  }

  #signup(): Signup {
    const { random, mix, now } = this;
    const opening = mix.openings
      ? random.pick(["now", "now", "now", "now", "trial", "past", "future", "import"])
      : "now";
    const plan = random.pick(this.plans);
    const addOns = random.chance(0.4) ? [random.pick(this.addOns)] : [];
    const days = (most: number) => random.between(1, most) * DAY;
    const imported = opening === "import" && plan.components.some(({ interval }) => interval);
    return {
      at: now,
      plan,
      quantity: random.pick([1, 1, 2, 5]),
      addOns,
      coupon: mix.coupons && random.chance(0.4) ? this.coupon() : null,
      taxRates: this.#taxRates(),
      hasCard: mix.without.includes("card") || random.chance(0.95),
      trialDays: opening === "trial" ? random.pick([1, 7, 14, 30]) : 0,
      startAt: opening === "future" ? now + days(20) : opening === "past" || imported ? now - days(90) : null,
      imported: imported ? { paidUntil: now + days(6), couponPeriodsUsed: random.between(0, 3) } : null,
    };
  }

  /** A time to come: soon, far off, or at, just before or just after the end of a period. */
  laterTime(books: Books): number {
    const { random, now } = this;
    const ends = books.invoices
      .slice(-6)
      .flatMap(({ lines, issuedAt }) => [...lines.map(({ end }) => end), issuedAt + 14 * DAY])
      .filter((end) => end > now + SECOND && end < now + 100 * DAY);
    if (ends.length > 0 && random.chance(0.4))
      return random.pick(ends) + random.pick([0, 0, -SECOND, SECOND]);
    return (
      now +
      random.pick([
        SECOND,
        DAY,
        5 * DAY,
        15 * DAY,
        random.between(1, 20 * 86_400) * SECOND,
        random.between(1, 45) * DAY,
      ])
    );
  }

  usage(): Step {
    const { random, now } = this;
    const earlier = [
      now - random.between(0, 36 * 86_400) * SECOND,
      now - DAY,
      now - SECOND,
      random.pick([now, ...this.#moments.slice(-5)]),
    ];
    const units = random.pick([
      "1",
      "50",
      "101",
      "450",
      "600",
      "3000",
      "0.25",
      String(random.between(1, 2000)),
    ]);
    return {
      type: "use",
      meter: random.pick(["calls", "calls", "tokens"]),
      units,
      timestamp: random.chance(0.6) ? now : random.pick(earlier),
    };
  }

  /** Each kind of step that makes sense now, with its weight. */
  #choices(books: Books): [number, () => Step][] {
    const { random, mix } = this;
    const { status, invoices, items } = books;
    const invoice = () => Math.max(0, invoices.length - random.pick([1, 1, 1, 2, 3]));
    const cents = () => random.pick([null, 1, random.between(1, 3000)]);
    const addOn = () => random.between(0, Math.max(0, items.length - 2));
    const when = () => random.pick(["now", "now", "now", "period_end"]);
    const hasAddOns = Number(items.length > 1);
    const settled =
      this.#cardWorks && this.signup.hasCard && invoices.every(({ dueCents }) => dueCents === 0);
    return [
      [
        this.#asleep ? 4 : 9,
        () => ({ type: "advance", to: this.#asleep ? this.now : this.laterTime(books) }),
      ],
      [
        settled && !this.#asleep ? 0.5 : 0,
        () => ({ type: "sleep", to: this.laterTime(books) + random.pick([0, 40 * DAY]) }),
      ],
      [mix.usage ? 7 : 0, () => this.usage()],
      // The model leaves out usage that was accepted after the end that a late cancellation gives.
      [this.#asleep ? 1.5 * Number(!this.#usedAsleep) : 0.5, () => ({ type: "cancel" })],
      [this.#asleep ? 1.5 : 0.25, () => ({ type: "end", prorate: random.chance(0.7) })],
      ...(this.#asleep
        ? []
        : ([
            [
              3,
              () => ({
                type: "change",
                plan: random.pick(this.plans),
                quantity: random.pick([null, null, 1, 3]),
                when: when(),
              }),
            ],
            [1.5, () => ({ type: "change", plan: null, quantity: random.between(1, 6), when: when() })],
            [
              items.length < 4 ? 2 : 0,
              () => ({ type: "add", product: random.pick(this.addOns), quantity: random.pick([1, 1, 2]) }),
            ],
            [
              2 * hasAddOns,
              () => ({ type: "cancel_add_on", addOn: addOn(), when: random.pick(["now", "period_end"]) }),
            ],
            [0.4 * hasAddOns, () => ({ type: "revoke_add_on", addOn: addOn() })],
            [books.cancelAt === null ? 0.05 : 3, () => ({ type: "revoke" })],
            [0.8, () => ({ type: "pause", until: random.chance(0.5) ? null : this.laterTime(books) })],
            [status === "paused" ? 12 : 0.05, () => ({ type: "unpause" })],
            [
              mix.coupons ? 0.7 : 0,
              () => ({ type: "coupon", coupon: random.chance(0.8) ? this.coupon() : null }),
            ],
            [this.#cardWorks ? 0.5 : 2, () => ({ type: "card", works: !this.#cardWorks })],
            [mix.tax && !this.signup.imported ? 0.3 : 0, () => ({ type: "tax", rates: this.#taxRates() })],
            [0.8, () => ({ type: "refund", invoice: invoice(), cents: cents() })],
            [0.5, () => ({ type: "credit", invoice: invoice(), cents: cents() })],
            [settled ? 0.03 : 0.8, () => ({ type: "void", invoice: invoice() })],
          ] as [number, () => Step][])),
    ];
  }

  /** The next step, given how the books stand. */
  next(books: Books): Step {
    for (;;) {
      const step = this.random
        .weighted(this.#choices(books).map(([weight, make]) => ({ weight, make })))
        .make();
      if (this.mix.without.includes(step.type)) continue;
      this.#usedAsleep = this.#asleep && (this.#usedAsleep || step.type === "use");
      if (step.type === "card") this.#cardWorks = step.works;
      if (step.type === "cancel" || step.type === "end") this.#asleep = false;
      if (step.type === "advance" || step.type === "sleep") {
        this.#asleep = step.type === "sleep";
        this.#moments.push(this.now);
        this.now = step.to;
      }
      return step;
    }
  }
}
