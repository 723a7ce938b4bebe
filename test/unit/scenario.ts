import { offerOf } from "../../src/billing/catalogue/items";
import { type Command, recordsNamedBy } from "../../src/billing/commands";
import { DAY, isoDate, type Time } from "../../src/billing/core/calendar";
import { exact, roundCents, sum } from "../../src/billing/core/money";
import { Refusal } from "../../src/billing/core/refusal";
import { decide, decideSignup } from "../../src/billing/decide";
import type { Coupon, Discount, Plan, Price } from "../../src/billing/model/catalogue";
import type { Dispute } from "../../src/billing/model/dispute";
import type { BillingEvent } from "../../src/billing/model/event";
import type { CreditNote, Invoice } from "../../src/billing/model/invoice";
import type { Outcome } from "../../src/billing/model/outcome";
import type { Payment, Refund } from "../../src/billing/model/payment";
import { DEFAULT_SETTINGS, type Settings } from "../../src/billing/model/settings";
import type { Opening } from "../../src/billing/model/signup";
import type { Buyer, Decision, DecisionContext, SubscriptionState } from "../../src/billing/model/state";
import type { Actor } from "../../src/billing/model/subscription";
import { type Subscription, SYSTEM } from "../../src/billing/model/subscription";
import type { UsageTotal } from "../../src/billing/model/usage";
import { decideUsage } from "../../src/billing/usage/attribution";
import { entitlementsOf } from "../../src/billing/usage/entitlements";
import { isUnbilledTotal, sameWindow } from "../../src/billing/usage/tally";
import { components } from "../../src/engine/catalogue/components";
import { workingSetOf } from "../../src/store/write/subscription-rows";

/** A date or time in ISO 8601, or milliseconds. */
type When = string | Time;

/** A plan with one price. */
export type Product = { plan: Plan; price: Price };

/** What the gateway does with every charge on a card. If it is `silent`, the test gives the answers. */
export type Card = "ok" | "decline" | "lost_card" | "silent";

export type CouponTerms = { discount: Discount; periods: number | null; duration?: Coupon["duration"] };

export type Setup = {
  at: When;
  product: Product;
  quantity?: number;
  addOns?: Product[];
  coupon?: CouponTerms;
  /** Percentages, all of which apply to the customer. */
  taxRates?: (number | string)[];
  /** Null is a customer with no payment method. */
  card?: Card | null;
  trialDays?: number;
  startAt?: When;
  opening?: Opening;
  settings?: Partial<Settings>;
};

const CUSTOMER_ID = 1;

/** The customer, acting for themselves. */
export const CUSTOMER: Actor = { type: "customer", name: null, customerId: CUSTOMER_ID };

const MAX_RUNS = 5000;

const OUTCOMES: Record<Exclude<Card, "silent">, Outcome> = {
  ok: { status: "succeeded", reference: null },
  decline: { status: "failed", reference: null, code: "card_declined", message: "Declined", hard: false },
  lost_card: { status: "failed", reference: null, code: "lost_card", message: "Lost", hard: true },
};

export const timeOf = (when: When): Time => (typeof when === "string" ? Date.parse(when) : when);

/** The amounts of a document's lines. */
export const amounts = ({ lines }: Invoice | CreditNote): number[] => lines.map((line) => line.amountCents);

export const percentOff = (percent: number, periods: number | null = 1): CouponTerms => ({
  discount: { percent: String(percent) },
  periods,
});

export const amountOff = (cents: number, periods: number | null = 1): CouponTerms => ({
  discount: { cents, currency: "USD" },
  periods,
});

let lastCatalogueId = 0;

/** A product in USD, from components as the merchant API takes them. */
export function product(
  written: object | object[],
  { taxInclusive = false, ...plan }: Partial<Plan> & { taxInclusive?: boolean } = {},
): Product {
  const id = ++lastCatalogueId;
  return {
    plan: { id, name: "Pro", credits: [], trialDays: 0, ...plan },
    price: { id, planId: id, currency: "USD", taxInclusive, components: components.parse([written].flat()) },
  };
}

function couponOf(terms: CouponTerms): Coupon {
  const id = ++lastCatalogueId;
  return {
    ...terms,
    id,
    code: `C${id}`,
    duration: terms.duration ?? (terms.periods === 1 ? "once" : terms.periods ? "repeating" : "forever"),
    maxRedemptions: null,
    redemptions: 0,
    expiresAt: null,
    archivedAt: null,
  };
}

const byStart = (a: UsageTotal, b: UsageTotal): number => a.start - b.start || a.meter.localeCompare(b.meter);

/** Puts each record in the place of the one that it replaces, or else at the end. */
function upsert<T>(stored: T[], records: T[], isSame: (a: T, b: T) => boolean): void {
  for (const record of records) {
    const index = stored.findLastIndex((other) => isSame(other, record));
    stored.splice(index < 0 ? stored.length : index, 1, record);
  }
}

/**
 * One subscription run through `decide` alone, with a clock, a billing run and a gateway that answers at once.
 * Like the store, it keeps every record but shows each decision only those that `load` would.
 *
 * @example
 * const april = new Scenario({ at: "2027-04-01", product: product(monthly(3000)) });
 * april.advance("2027-04-16").change({ quantity: 2 });
 * expect(april.totals).toEqual([3000, 1500]);
 */
export class Scenario {
  now: Time;
  /** Set it to change how the same card behaves from now on. */
  card: Card | null;
  /** Set it to change the rates from now on. */
  taxRates: (number | string)[];

  /** Whether the billing run has been down since the clock last moved. */
  asleep = false;
  subscription!: Subscription;
  readonly invoices: Invoice[] = [];
  readonly creditNotes: CreditNote[] = [];
  readonly payments: Payment[] = [];
  readonly refunds: Refund[] = [];
  readonly disputes: Dispute[] = [];
  readonly events: BillingEvent[] = [];
  readonly #usage: UsageTotal[] = [];
  /** What the gateway says when it is asked again about a payment that has got through. */
  readonly #answers = new Map<number, Outcome>();
  readonly #setup: Setup;
  #buyer: Buyer;
  #dueAt: Time | null = null;
  #workingSet: number[] = [];
  #nextId = 10;

  constructor(setup: Setup) {
    const { product, quantity = 1, addOns = [], coupon, card = "ok", trialDays, startAt, opening } = setup;
    this.#setup = setup;
    this.now = timeOf(setup.at);
    this.card = card;
    this.taxRates = setup.taxRates ?? [];
    this.#buyer = {
      id: CUSTOMER_ID,
      party: { country: "NL" },
      balances: {},
      carried: {},
      method: card && this.#newMethod(),
    };
    const signup = {
      customerId: CUSTOMER_ID,
      base: offerOf(product.plan, product.price, quantity),
      addOns: addOns.map(({ plan, price }) => offerOf(plan, price, 1)),
      coupon: coupon && couponOf(coupon),
      startAt: startAt === undefined ? undefined : timeOf(startAt),
      opening: opening ?? { type: "billed" as const, trialDays, planTrialDays: product.plan.trialDays },
    };
    this.#commit(
      decideSignup(signup, this.#buyer, { liveSubscriptionId: null, hadTrial: false }, this.#context()),
    );
  }

  /** Carries out a command, with any payment that it leads to. Throws the rules' refusal. */
  do(command: Command, actor: Actor = SYSTEM): this {
    for (const { id, outcome } of command.type === "record" ? command.reports : [])
      if (outcome.status === "succeeded" || outcome.status === "processing") this.#answers.set(id, outcome);
    try {
      this.#commit(decide(this.#load(recordsNamedBy(command)), command, { ...this.#context(), actor }));
      return this;
    } catch (error) {
      if (!(error instanceof Refusal) || error.details.code !== "catching_up") throw error;
      return this.do({ type: "catch_up" }).do(command, actor);
    }
  }

  /** The same, but returns the refusal, or null if there was none. */
  attempt(command: Command, actor: Actor = SYSTEM): Refusal | null {
    try {
      this.do(command, actor);
      return null;
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  /** Moves the clock, and does all that falls due on the way, each at its own time. */
  advance(to: When): this {
    for (let runs = 0; this.#dueAt !== null && this.#dueAt <= timeOf(to); runs++) {
      if (runs === MAX_RUNS) throw new Error("The subscription stays due");
      this.now = Math.max(this.now, this.#dueAt);
      this.do({ type: "catch_up" });
      const asked = this.payments.filter(
        ({ id, checkAt }) => (checkAt ?? Infinity) <= this.now && this.#answers.has(id),
      );
      for (const { id } of asked)
        this.do({ type: "record", reports: [{ id, outcome: this.#answers.get(id) }] });
    }
    this.now = timeOf(to);
    this.asleep = false;
    return this;
  }

  wait(days: number): this {
    return this.advance(this.now + days * DAY);
  }

  /** Moves the clock as downtime would, with nothing billed. */
  sleepUntil(to: When): this {
    this.now = timeOf(to);
    this.asleep = true;
    return this;
  }

  change(to: { product?: Product; quantity?: number }, when: "now" | "period_end" = "now"): this {
    return this.do({ type: "change", to: to.product ?? null, quantity: to.quantity ?? null, when });
  }

  addOn({ plan, price }: Product, quantity = 1): this {
    return this.do({ type: "add_item", offer: offerOf(plan, price, quantity) });
  }

  applyCoupon(terms: CouponTerms): this {
    return this.do({ type: "set_coupon", coupon: couponOf(terms) });
  }

  pause(until?: When): this {
    return this.do({ type: "pause", until: until === undefined ? null : timeOf(until) });
  }

  /** Refunds part of the latest payment, or all that is left of it. */
  refund(amountCents: number | null = null): this {
    return this.do({ type: "refund", paymentId: this.payments.at(-1)?.id ?? 0, amountCents, reason: null });
  }

  /** Saves a new card, which is tried at once on what is owed. */
  newCard(card: Card): this {
    this.card = card;
    this.#buyer = { ...this.#buyer, method: this.#newMethod() };
    return this.do({ type: "collect" });
  }

  /** Reports usage, dated now unless `at` says otherwise. */
  use(value: number | string, { at, meter = "calls" }: { at?: When; meter?: string } = {}): this {
    const timestamp = at === undefined ? undefined : timeOf(at);
    const event = { customerId: CUSTOMER_ID, meter, value: String(value), idempotencyKey: "key", timestamp };
    const states = [
      { subscription: this.subscription, usage: this.#usage.toSorted(byStart), dueAt: this.#dueAt },
    ];
    const known = { customers: [{ id: CUSTOMER_ID, userId: null }], states, seenKeys: [] };
    for (const { subscriptionId: _id, revision: _revision, ...added } of decideUsage([event], known, this.now)
      .increments) {
      const total = this.#usage.find((candidate) => sameWindow(candidate, added));
      if (total) {
        total.quantity = exact(total.quantity).add(exact(added.quantity)).toString();
        total.events += added.events;
      } else this.#usage.push({ ...added, billedEvents: -1, billedCents: 0, billing: null });
    }
    if (this.subscription.status === "ended") this.#dueAt = this.now;
    return this;
  }

  /** The total of each invoice. */
  get totals(): number[] {
    return this.invoices.map(({ totalCents }) => totalCents);
  }

  /** The day on which each invoice was issued. */
  get invoiceDays(): string[] {
    return this.invoices.map(({ issuedAt }) => isoDate(issuedAt));
  }

  /** The amount of each charge that succeeded. */
  get taken(): number[] {
    return this.payments.filter(({ status }) => status === "succeeded").map(({ amountCents }) => amountCents);
  }

  /** The day of each charge that failed. */
  get failureDays(): string[] {
    return this.payments
      .filter(({ status }) => status === "failed")
      .map(({ createdAt }) => isoDate(createdAt));
  }

  /** What remains on each meter that has an allowance. */
  get remaining(): Record<string, number> {
    const states = [{ subscription: this.subscription, usage: this.#totalsToBill(), dueAt: this.#dueAt }];
    const entitlements = entitlementsOf(states, { planFeatures: new Map(), features: new Map() }, this.now);
    return Object.fromEntries(entitlements.map(({ slug, remaining }) => [slug, Number(remaining)]));
  }

  get balance(): number {
    return this.#buyer.balances.USD ?? 0;
  }

  /** What the customer has been billed, less what has been credited. */
  get netBilled(): number {
    return (
      sum(this.invoices, ({ totalCents }) => totalCents) -
      sum(this.creditNotes, ({ totalCents }) => totalCents)
    );
  }

  /** Null while the subscription does not count towards MRR. */
  get mrr(): number | null {
    const { mrr } = this.subscription;
    return mrr === null ? null : roundCents(exact(mrr));
  }

  #newMethod(): Buyer["method"] {
    const unused = { payer: null, label: null, billingCountry: null, billingRegion: null };
    return { id: this.#nextId++, customerId: CUSTOMER_ID, gateway: "sandbox", token: "card", ...unused };
  }

  #context(): DecisionContext {
    const { taxRates } = this;
    const { settings } = this.#setup;
    return {
      now: this.now,
      wallClock: this.now,
      actor: SYSTEM,
      settings: { ...DEFAULT_SETTINGS, ...settings },
      seller: {},
      taxRates: taxRates.map((percent) => ({
        name: "Tax",
        country: "NL",
        region: null,
        percent: String(percent),
      })),
      campaigns: [],
      sendsEmail: false,
      firstId: this.#nextId,
    };
  }

  /** Each meter's totals from the first that has changed, and those that were closed by the last decision. */
  #totalsToBill(): UsageTotal[] {
    const changed = this.#usage.filter(isUnbilledTotal);
    const since = (total: UsageTotal) =>
      changed.some(({ meter, start }) => meter === total.meter && start <= total.start);
    return this.#usage
      .filter((total) => total.end >= this.subscription.updatedAt || since(total))
      .sort(byStart);
  }

  #load(named: number[]): SubscriptionState {
    const { subscription } = this;
    const usage = this.#totalsToBill();
    const refunds = this.refunds.filter(
      ({ id, paymentId }) => named.includes(id) || named.includes(paymentId),
    );
    const payments = this.payments.filter(({ id }) => named.includes(id));
    const wanted = new Set([
      ...this.#workingSet,
      ...named,
      ...refunds.flatMap(({ id, paymentId }) => [id, paymentId]),
      ...[...payments, ...refunds].map(({ invoiceId }) => invoiceId),
      ...usage.flatMap(({ billing }) => billing?.invoiceIds ?? []),
    ]);
    const isWanted = ({ id }: { id: number }): boolean => wanted.has(id);
    return {
      subscription,
      buyer: this.#buyer,
      invoices: this.invoices.filter(isWanted),
      credited: this.creditNotes.filter(({ invoiceId }) => wanted.has(invoiceId)),
      payments: this.payments.filter(isWanted),
      refunds: this.refunds.filter((refund) => isWanted(refund) || wanted.has(refund.paymentId)),
      disputes: this.disputes.filter(({ paymentId }) => wanted.has(paymentId)),
      usage,
    };
  }

  #commit({ after, effects, dueAt, nextId }: Decision): void {
    const sameId = (a: { id: number }, b: { id: number }): boolean => a.id === b.id;
    this.subscription = after.subscription;
    this.#buyer = after.buyer;
    this.#dueAt = dueAt;
    this.#nextId = nextId;
    this.#workingSet = workingSetOf(after);
    upsert(this.invoices, after.invoices, sameId);
    upsert(this.payments, after.payments, sameId);
    upsert(this.refunds, after.refunds, sameId);
    upsert(this.disputes, after.disputes, sameId);
    upsert(this.#usage, after.usage, sameWindow);
    this.creditNotes.push(...effects.creditNotes);
    this.events.push(...effects.events);

    const isPending = ({ status }: Payment | Refund): boolean => status === "pending";
    const reports = [
      ...after.payments.filter(isPending).map(({ id }) => ({ id, outcome: OUTCOMES[this.card ?? "ok"] })),
      ...after.refunds.filter(isPending).map(({ id }) => ({ id, outcome: OUTCOMES.ok })),
    ];
    if (reports.length > 0 && this.card !== "silent") this.do({ type: "record", reports });
  }
}

/** A monthly subscription from 1 April 2027. April has 30 days, so its shares are easy to work out. */
export function inApril(cents: number, more: Partial<Setup> = {}): Scenario {
  const monthly = product({ type: "fixed", amount_cents: cents, recurrence_rule: "FREQ=MONTHLY" });
  return new Scenario({ at: "2027-04-01", product: monthly, ...more });
}
