import { describe, expect, it } from "vitest";
import { offerOf } from "../../../src/billing/catalogue/items";
import { isoDate } from "../../../src/billing/core/calendar";
import { fixed, metered, monthly, yearly } from "../../support/prices";
import { amounts, CUSTOMER, inApril, product, timeOf } from "../scenario";

const END = { type: "end", prorate: false } as const;
const END_PRORATED = { type: "end", prorate: true } as const;
const REACTIVATE = { type: "amend", active: true } as const;
const RENEW = { type: "renew_now" } as const;
const paidUntil = (date) => ({ type: "amend", paidUntil: timeOf(date) }) as const;
const costing = (cents) => ({ product: product(monthly(cents)) });
const including = (units, components) =>
  product(components, { credits: [{ meter: "calls", amount: String(units) }] });
const billed = (s) => s.invoiceDays.map((day, index) => `${day.slice(5)} ${s.totals[index]}`);

describe("a later paid-until date", () => {
  it("leaves what was paid with the time that it paid for", () => {
    const endedOn = (day) => inApril(3000).do(paidUntil("2027-07-01")).advance(day).do(END_PRORATED).balance;
    expect([endedOn("2027-04-16"), endedOn("2027-05-10")]).toEqual([1500, 0]);
  });

  it("prices the added time by the month, as time that was paid for elsewhere", () => {
    const s = inApril(3000).do(paidUntil("2027-07-01")).advance("2027-06-16");
    s.change(costing(1000)).change(costing(6000)).advance("2027-07-01");
    expect([billed(s), s.balance]).toEqual([["04-01 3000", "06-16 1500", "07-01 6000"], 0]);
  });

  it("prices a part of a period against the whole period that ends with it", () => {
    const s = inApril(3000).do(paidUntil("2027-07-10")).advance("2027-04-16").change(costing(6000));
    // 30.00 more a month, for half of April, 9/30 of the period from 10 April, and two whole periods.
    expect(billed(s.advance("2027-07-10"))).toEqual(["04-01 3000", "04-16 8400", "07-10 6000"]);
  });

  it("is free time, and worth nothing else, when a supporter puts their own renewal off", () => {
    const putOff = () => {
      const s = inApril(3000).advance("2027-04-30");
      s.subscription.terms.ownAmount = true;
      return s.do({ type: "amend", renewsAt: timeOf("2028-04-01") }, CUSTOMER).advance("2027-05-01");
    };
    expect(putOff().do(END_PRORATED).balance).toBe(0);
    expect(putOff().addOn(product(monthly(10_000))).totals).toEqual([3000, 110_000]);
    expect(putOff().change({ product: product(yearly(30_000)) }).totals).toEqual([3000, 30_000]);
  });
});

describe("an earlier paid-until date", () => {
  it("cuts the running period short, and the days that are left keep their price", () => {
    const s = inApril(3000).advance("2027-04-11").do(paidUntil("2027-04-21")).change({ quantity: 2 });
    expect(billed(s.advance("2027-04-21"))).toEqual(["04-01 3000", "04-11 1000", "04-21 6000"]);
  });

  it("does not bill a period again that was renewed early, unless that was refunded", () => {
    const kept = inApril(3000).do(RENEW).do(paidUntil("2027-05-01")).advance("2027-06-01");
    expect(billed(kept)).toEqual(["04-01 3000", "04-01 3000", "06-01 3000"]);
    const refunded = inApril(3000).do(RENEW).refund().do(paidUntil("2027-05-01")).advance("2027-05-01");
    expect(billed(refunded)).toEqual(["04-01 3000", "04-01 3000", "05-01 3000"]);
  });
});

describe("a plan of 50.00 a month with an add-on of 36.60 a year", () => {
  const withAddOn = () => inApril(5000, { addOns: [product(yearly(3660))] }).advance("2027-04-10");

  it("is paid until the end of the plan's last paid period", () => {
    const s = withAddOn().advance("2027-05-01");
    s.card = "decline";
    const { subscription } = s.advance("2027-06-02");
    expect([isoDate(subscription.paidUntil), subscription.cyclesPaid]).toEqual(["2027-06-01", 2]);
  });

  it("renews May early, and a cancellation moves to the end of it", () => {
    const s = withAddOn().do({ type: "cancel" }).do(RENEW).advance("2027-07-01");
    // 305 of the add-on's 366 days are left on 1 June.
    expect([s.totals, isoDate(s.subscription.endedAt), s.balance]).toEqual([
      [8660, 5000],
      "2027-06-01",
      3050,
    ]);
  });

  it("moves only the plan to a new date", () => {
    const s = withAddOn().do(paidUntil("2027-05-10")).advance("2028-04-10");
    expect([billed(s)[1], ...billed(s).slice(-3)]).toEqual([
      "05-10 5000",
      "03-10 5000",
      "04-01 3660",
      "04-10 5000",
    ]);
  });

  it("bills June when it is reactivated in June, and the add-on only if that was credited", () => {
    const reactivated = (s) => s.advance("2027-06-10").do(REACTIVATE).advance("2027-06-10").invoices.at(-1);
    expect(amounts(reactivated(withAddOn().do(END)))).toEqual([5000]);
    expect(amounts(reactivated(withAddOn().do({ type: "cancel" })))).toEqual([5000, 2960]);
  });
});

describe("time that was billed to another customer", () => {
  it("counts as paid elsewhere", () => {
    const plan = product(yearly(36_600));
    const s = inApril(0, { product: plan }).do({ type: "amend", customerId: 2 }).advance("2027-04-16");
    s.change({ product: product(yearly(3660)) })
      .change({ product: plan })
      .do(END_PRORATED);
    expect([s.totals, s.creditNotes]).toEqual([[36_600], []]);
  });
});

describe("time that was billed in another currency", () => {
  const inYen = () =>
    inApril(3000).do({ type: "amend", currency: "JPY", amountCents: 5000 }).advance("2027-04-16");
  const yen = (amount) => {
    const { plan, price } = product(monthly(amount));
    return { product: { plan, price: { ...price, currency: "JPY" } } };
  };

  it("is credited in that currency at a prorated end", () => {
    const { creditNotes } = inYen().do(RENEW).do(END_PRORATED);
    expect(creditNotes.map(({ totalCents, currency }) => `${totalCents} ${currency}`)).toEqual([
      "1500 USD",
      "5000 JPY",
    ]);
  });

  it("counts in a change as paid elsewhere at the new price", () => {
    const s = inYen().change(yen(1000)).change(yen(6000));
    expect([s.totals, s.creditNotes]).toEqual([[3000, 500], []]);
  });
});

describe("a subscription that comes back", () => {
  it("is renewed with a new allowance, less what was spent beyond the elapsed share of the old", () => {
    const s = inApril(0, { product: including(600, monthly(3000)) }).use(600);
    s.advance("2027-04-29").do(END).advance("2027-04-30").do(RENEW);
    expect(s.remaining).toEqual({ calls: 580 });
  });

  it("has one usage line for the period that starts at a prorated end", () => {
    const tiers = [{ up_to: null, unit_cost_cents: 4, flat_cents: 1000 }];
    const s = inApril(0, {
      product: product([monthly(3000), metered("calls", { model: "graduated", tiers })]),
    });
    s.advance("2027-04-11").do(END_PRORATED).do(REACTIVATE).advance("2027-05-11");
    expect(billed(s)).toEqual(["04-01 3000", "04-11 1000", "04-11 3000", "05-11 4000"]);
  });

  it("still has a trial that never began", () => {
    const reactivatedOn = (day) =>
      inApril(2000, { startAt: "2027-06-01", trialDays: 14 })
        .do(END)
        .advance(day)
        .do(REACTIVATE)
        .advance("2027-07-04");
    expect(billed(reactivatedOn("2027-04-02"))).toEqual(["06-15 2000"]);
    expect(billed(reactivatedOn("2027-06-20"))).toEqual(["07-04 2000"]);
  });
});

describe("a checkout of 30.00 a month", () => {
  function paidOnFirstOfApril(startAt) {
    const s = inApril(3000, {
      startAt,
      opening: { type: "purchase", token: "t", optionId: 1, gateway: "offline" },
    });
    return s.do({ type: "complete_purchase", paymentId: s.payments[0].id }).advance("2027-04-05");
  }

  it("is never charged for time before its start", () => {
    const cheaper = paidOnFirstOfApril("2027-05-15").change(costing(2900));
    expect([cheaper.totals, cheaper.balance]).toEqual([[3000], 100]);
    expect(paidOnFirstOfApril("2027-05-15").change({ quantity: 2 }).change({ quantity: 1 }).netBilled).toBe(
      3000,
    );
    expect(
      paidOnFirstOfApril("2027-05-15")
        .addOn(product(fixed(700, "FREQ=WEEKLY")))
        .advance("2027-05-22").totals,
    ).toEqual([3000, 700, 700]);
    const longer = paidOnFirstOfApril("2027-05-15").change({ product: product(yearly(30_000)) });
    expect(billed(longer.advance("2028-05-15"))).toEqual(["04-01 3000", "04-05 27000", "05-15 30000"]);
  });

  it("is charged for the periods that were over when it is cancelled after downtime", () => {
    const s = paidOnFirstOfApril("2027-04-01").sleepUntil("2027-07-15");
    s.do({ type: "cancel_payments", paymentId: s.payments[0].id });
    expect([s.taken, s.subscription.status]).toEqual([[3000, 3000, 3000], "ended"]);
  });
});

it("charges at once for a one-time pack that a customer adds in a trial, and a decline takes it away", () => {
  const { plan, price } = including(1000, fixed(5000));
  const adding = (card) =>
    inApril(2000, { trialDays: 10, card }).do({ type: "add_item", offer: offerOf(plan, price, 1) }, CUSTOMER);
  expect(billed(adding("ok").advance("2027-04-11"))).toEqual(["04-01 5000", "04-11 2000"]);
  const declined = adding("decline");
  expect([declined.subscription.status, declined.subscription.terms.addOns]).toEqual(["trialing", []]);
  expect(() => declined.use(1)).toThrow();
});

it("gives each part of a split credit the period of its own invoice, and its item", () => {
  const s = inApril(3000)
    .advance("2027-04-02")
    .addOn(product(yearly(3660)))
    .do(END_PRORATED);
  const { base, addOns } = s.subscription.terms;
  expect(s.creditNotes.map(({ lines }) => lines)).toMatchObject([
    [{ amountCents: 3650, itemId: addOns[0].id, periodEnd: timeOf("2028-04-01") }],
    [{ amountCents: 2900, itemId: base.id, priceId: base.priceId, periodEnd: timeOf("2027-05-01") }],
  ]);
});
