// The statements of "What holds in any history" in docs/billing.md, each checked against the engine alone.
import { expect, it } from "vitest";
import { Random } from "../simulation/random";
import { engineBiller } from "./engine";
import { DAY, EVERYTHING, Generator, type Mix, MONTH, YEAR } from "./generate";
import type { Interval, Product, Step } from "./history";

/** `npm run model` sets this higher. */
const HISTORIES = Number(process.env.MODEL_HISTORIES ?? 120);

const MONEY_BACK: Step["type"][] = ["refund", "credit", "void"];
const total = (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0);
const isRunning = ({ status }) => status === "active";

/** A history so far, and a way to get more engines that have had the same one. */
function begin(seed: number, mix: Partial<Mix>, watch = (_engine, _step) => {}) {
  const random = new Random(seed);
  const generator = new Generator(random, { ...EVERYTHING, ...mix });
  const engine = engineBiller(generator.signup);
  const steps: Step[] = [];
  watch(engine, null);
  for (let left = random.between(0, 20); left > 0 || engine.scenario.asleep; left--) {
    steps.push(generator.next(engine.books()));
    engine.apply(steps.at(-1));
    watch(engine, steps.at(-1));
  }
  const twin = () => {
    const copy = engineBiller(generator.signup);
    for (const step of steps) copy.apply(step);
    return copy;
  };
  return { random, generator, engine, scenario: engine.scenario, twin };
}

/** Checks a statement for each seed. It returns false for a history that it says nothing about, and most must count. */
function holds(statement: string, check: (seed: number) => boolean | undefined) {
  it(statement, { timeout: 0 }, () => {
    let counted = 0;
    for (let seed = 1; seed <= HISTORIES; seed++) {
      try {
        if (check(seed) !== false) counted++;
      } catch (error) {
        throw Object.assign(error, { message: `Seed ${seed}: ${error.message}` });
      }
    }
    expect(counted).toBeGreaterThan(HISTORIES / 4);
  });
}

const days = ({ unit, every }: Interval) => every * { day: 1, week: 7, month: 30.5, year: 366 }[unit];
const longest = ({ components }: Product) => Math.max(...components.map(({ interval }) => days(interval)));
const productOf = (generator: Generator, productId: number) =>
  [...generator.plans, ...generator.addOns].find(({ id }) => id === productId);

holds("1. a change and its reverse at one instant cost nothing and grant no allowance", (seed) => {
  const { random, generator, engine, scenario } = begin(seed, {
    setTotals: false,
    without: [...MONEY_BACK, "tax", "card", "end"],
  });
  const before = { ...engine.books(), netBilled: scenario.netBilled };
  const [{ productId, quantity }] = before.items;
  const plan = productOf(generator, productId);
  const other = random.pick(generator.plans.filter((each) => longest(each) === longest(plan)));
  const [there, back] = random.chance(0.7)
    ? [
        { type: "change", plan: other, quantity: random.between(1, 6), when: "now" },
        { type: "change", plan, quantity, when: "now" },
      ]
    : [
        { type: "add", product: random.pick(generator.addOns), quantity: 1 },
        { type: "cancel_add_on", addOn: before.items.length - 1, when: "now" },
      ];
  if (!engine.apply(there)) return false;
  expect(engine.apply(back)).toBe(true);
  const { coupon } = scenario.subscription.terms;
  const inclusions = [
    other,
    ...before.items.map((item) => productOf(generator, item.productId)),
    there.product ?? plan,
  ].map(({ taxInclusive }) => taxInclusive);
  const taxMoves =
    coupon && "cents" in coupon.discount && scenario.taxRates.length > 0 && new Set(inclusions).size > 1;
  const cost = scenario.netBilled - before.netBilled;
  if (!taxMoves)
    expect(before.cancelAt === null ? Math.abs(cost) : cost).toBeLessThanOrEqual(
      generator.signup.imported ? 1 : 0,
    );
  for (const [meter, units] of Object.entries(scenario.remaining))
    expect(units).toBeLessThanOrEqual(before.remaining[meter]);
});

holds("2. a pause moves each next renewal on by its length, and changes no amount", (seed) => {
  const { random, engine, scenario, twin } = begin(seed, { without: ["card", "end", "cancel", "pause"] });
  const { now, invoices } = scenario;
  const known = invoices.length;
  const delay = random.pick([1000, 3_600_000, random.between(1, 60) * DAY]);
  const unpaused = twin();
  // The end of a trial may have no invoice, and then the first one is not that of the next renewal.
  const { status, scheduledChange, fees } = scenario.subscription;
  const keepsAmounts = !scheduledChange && (status !== "trialing" || fees.length > 0);
  if (!engine.apply({ type: "pause", until: now + delay })) return false;
  const nextRenewals = ({ subscription }) =>
    subscription.fees.filter(({ finished }) => !finished).map(({ billedUntil }) => billedUntil);
  engine.apply({ type: "advance", to: now + delay });
  expect(nextRenewals(scenario)).toEqual(nextRenewals(unpaused.scenario).map((at) => at + delay));

  unpaused.apply({ type: "advance", to: now + 100 * DAY });
  engine.apply({ type: "advance", to: now + 100 * DAY + delay });
  const expected = unpaused.scenario.invoices[known];
  if (keepsAmounts && expected?.reason === "renewal")
    expect(invoices[known]).toMatchObject({
      issuedAt: expected.issuedAt + delay,
      totalCents: expected.totalCents,
    });
});

const amountsBilled = ({ scenario }) => [
  scenario.invoices.map(({ lines }) => lines.map((line) => [line.amountCents, line.discountCents])),
  scenario.totals,
  scenario.netBilled,
];

holds("3. downtime changes no amount", (seed) => {
  const { random, engine, scenario, twin } = begin(seed, { without: ["card", "end"] });
  const to = scenario.now + random.between(1, 200) * DAY;
  const down = twin();
  down.apply({ type: "sleep", to });
  for (const biller of [engine, down]) biller.apply({ type: "advance", to });
  expect(amountsBilled(down)).toEqual(amountsBilled(engine));
});

holds("3. the order and the batching of usage change no amount", (seed) => {
  const { generator, engine, scenario, twin } = begin(seed, { without: ["card", "end"] });
  const reordered = twin();
  const events = Array.from({ length: 8 }, () => generator.usage()).filter((event) => engine.apply(event));
  if (events.length < 2 || !isRunning(engine.books())) return false;
  for (const event of events.toReversed()) {
    const half = { ...event, units: String(Number(event.units) / 2) };
    for (const part of [half, half]) expect(reordered.apply(part)).toBe(true);
  }
  expect(reordered.scenario.remaining).toEqual(scenario.remaining);
  const to = scenario.now + 100 * DAY;
  for (const biller of [engine, reordered]) biller.apply({ type: "advance", to });
  expect(amountsBilled(reordered)).toEqual(amountsBilled(engine));
});

holds("4. a refund in parts returns the same net and tax as one refund of their sum", (seed) => {
  const { random, engine, scenario, twin } = begin(seed, {});
  const invoice = random.between(0, scenario.invoices.length - 1);
  const { totalCents = 0, creditedCents } = scenario.invoices[invoice] ?? {};
  const parts = Array.from({ length: 4 }, () => random.between(1, Math.ceil(totalCents / 5)));
  const whole = twin();
  const known = scenario.creditNotes.length;
  if (creditedCents > 0 || !whole.apply({ type: "refund", invoice, cents: total(parts) })) return false;
  for (const cents of parts) engine.apply({ type: "refund", invoice, cents });
  const returned = ({ creditNotes }) =>
    ["subtotalCents", "taxCents", "totalCents"].map((field) =>
      total(creditNotes.slice(known).map((note) => note[field])),
    );
  expect(returned(scenario)).toEqual(returned(whole.scenario));
});

/** The anchor plus `count` intervals, on the month's last day if the anchor's day is missing. */
function after(anchor: number, { unit, every }: Interval, count: number): number {
  if (unit === "day" || unit === "week") return anchor + count * days({ unit, every }) * DAY;
  const date = new Date(anchor);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count * every * (unit === "year" ? 12 : 1), day);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

/** How many periods lie between two times. */
function periodsHeld(anchor: number, interval: Interval, from: number, to: number): number {
  let held = 0;
  for (let index = 0; after(anchor, interval, index) < to; index++) {
    const [start, end] = [after(anchor, interval, index), after(anchor, interval, index + 1)];
    held += Math.max(0, Math.min(to, end) - Math.max(from, start)) / (end - start);
  }
  return held;
}

/** Runs a history of fees to a prorated end. Returns what was billed, and what the time held at each price is worth. */
function timeHeld(seed: number, without: Step["type"][]) {
  const mix = { ...EVERYTHING, setTotals: false, usage: false, coupons: false, tax: false, openings: false };
  const generator = new Generator(new Random(seed), {
    ...mix,
    without: [...without, "card", "sleep", "pause", "end"],
  });
  const engine = engineBiller(generator.signup);
  let [anchor, worth] = [generator.now, 0];
  for (let left = 25; left >= 0 && isRunning(engine.books()); left--) {
    const [before, from] = [engine.books(), generator.now];
    const drawn = left > 0 ? generator.next(before) : { type: "end", prorate: true };
    // Only the plan's own changes move the anchor here, so that every item is on the calendar that it gives.
    engine.apply("when" in drawn ? { ...drawn, when: "now" } : drawn);
    const { endedAt, items } = engine.books();
    for (const { productId, quantity } of before.items)
      for (const { cents, interval } of productOf(generator, productId).components)
        worth += cents * quantity * periodsHeld(anchor, interval, from, endedAt ?? generator.now);
    if (
      longest(productOf(generator, items[0].productId)) !==
      longest(productOf(generator, before.items[0].productId))
    )
      anchor = generator.now;
  }
  const { invoices, creditNotes } = engine.scenario;
  const standing = invoices.filter(({ status }) => status !== "void");
  const paid = total(standing.map(({ totalCents, creditedCents }) => totalCents - creditedCents));
  // A change whose lines come to zero leaves no document, so each step may hide a rounding too.
  return { paid, worth, slack: 25 + total([...invoices, ...creditNotes].map(({ lines }) => lines.length)) };
}

holds("5. a customer pays for exactly the time that they held at each price", (seed) => {
  const { paid, worth, slack } = timeHeld(seed, MONEY_BACK);
  expect(Math.abs(paid - worth)).toBeLessThanOrEqual(slack);
});

holds("5. after refunds and credit notes they never pay more than that", (seed) => {
  const { paid, worth, slack } = timeHeld(seed, []);
  expect(paid).toBeLessThanOrEqual(worth + slack);
});

holds("6. once a cancellation is set, nothing is billed in advance for time after its end", (seed) => {
  const { generator, engine, scenario } = begin(seed, { without: ["revoke", "end"] });
  if (!engine.apply({ type: "cancel" }) || scenario.subscription.status === "ended") return false;
  for (let left = 15; left > 0; left--) {
    const known = scenario.invoices.length;
    const { at: endsBefore } = scenario.subscription.cancellation;
    engine.apply(generator.next(engine.books()));
    const end = Math.max(endsBefore, scenario.subscription.cancellation.at);
    const fees = scenario.invoices
      .slice(known)
      .flatMap(({ lines }) => lines.filter(({ kind }) => kind === "recurring" || kind === "proration"));
    for (const { periodEnd } of fees) expect(periodEnd).toBeLessThanOrEqual(end);
  }
});

holds("7. a year's invoices are twelve times MRR", (seed) => {
  const mix = {
    ...EVERYTHING,
    intervals: [MONTH, YEAR],
    setTotals: false,
    usage: false,
    tax: false,
    openings: false,
    without: ["card"],
  };
  const generator = new Generator(new Random(seed), mix);
  const coupon = generator.signup.coupon && { ...generator.signup.coupon, periods: null };
  const { scenario } = engineBiller({ ...generator.signup, coupon });
  const { mrr } = scenario;
  scenario.advance(after(generator.now, YEAR, 1) - 1000);
  if (scenario.invoices.some(({ totalCents }) => totalCents === 0) && coupon?.cents) return false;
  expect(Math.abs(scenario.netBilled - 12 * mrr)).toBeLessThanOrEqual(12);
});
