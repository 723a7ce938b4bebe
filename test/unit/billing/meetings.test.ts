// Where features meet. Each expected value is a worked case of docs/billing.md, or follows from it by hand.
import { describe, expect, it } from "vitest";
import { offerOf } from "../../../src/billing/catalogue/items";
import { amountOff, amounts, CUSTOMER, inApril, percentOff, product, Scenario, timeOf } from "../scenario";

const fee = (amount_cents, rule = "MONTHLY") => ({
  type: "fixed",
  amount_cents,
  recurrence_rule: `FREQ=${rule}`,
});
const once = (amount_cents) => ({ type: "fixed", amount_cents });
const calls = (unit_cost_cents, rule = "MONTHLY") => ({
  type: "usage",
  meter: "calls",
  unit_cost_cents,
  recurrence_rule: `FREQ=${rule}`,
});
const priced = (cents, rule = "MONTHLY") => product(fee(cents, rule));
const including = (amount, components) =>
  product(components, { credits: [{ meter: "calls", amount: String(amount) }] });
const from = (at, plan, more = {}) => new Scenario({ at, product: plan, ...more });
const END = { type: "end", prorate: true } as const;
const CANCEL = { type: "cancel" } as const;
const addOnIds = ({ subscription }) => subscription.terms.addOns.map(({ id }) => id);
const dropAddOns = (s, when) => s.do({ type: "cancel_items", itemIds: addOnIds(s), when });

describe("a change", () => {
  it("is priced from what the whole subscription costs after its discount", () => {
    const s = inApril(2000, { addOns: [priced(6000)], coupon: amountOff(4000, null) });
    expect(s.advance("2027-04-16").change({ product: priced(6000) }).totals).toEqual([4000, 2000]);
  });

  it("does not turn a refunded upgrade into balance", () => {
    const s = inApril(4000)
      .advance("2027-04-16")
      .change({ product: priced(10_000) })
      .refund()
      .change({ product: priced(4000) });
    expect([s.totals, s.balance]).toEqual([[4000, 3000], 0]);
  });

  it("to fewer seats in a refunded period is neither charged nor credited", () => {
    const s = inApril(2000, { quantity: 5 }).refund().advance("2027-04-16").change({ quantity: 4 });
    expect([s.totals, s.balance]).toEqual([[10_000], 0]);
  });

  it("down and back costs nothing in time that was paid for elsewhere", () => {
    const s = inApril(8000, { opening: { type: "carried_over", paidUntil: timeOf("2027-05-01") } }).advance(
      "2027-04-16",
    );
    s.change({ product: priced(2000) }).change({ product: priced(8000) });
    expect([s.totals, s.balance]).toEqual([[], 0]);
    expect(s.change({ product: priced(10_000) }).totals).toEqual([1000]);
  });

  it("of seats leaves a scheduled price in place", () => {
    const s = inApril(2500, { quantity: 4 }).change({ product: priced(1500) }, "period_end");
    expect(s.advance("2027-04-16").change({ quantity: 6 }).advance("2027-05-01").totals).toEqual([
      10_000, 2500, 9000,
    ]);
  });

  it("of interval does not bill a cancelled add-on again", () => {
    const s = dropAddOns(inApril(3000, { addOns: [priced(1000)] }), "period_end");
    s.advance("2027-04-16")
      .change({ product: priced(30_000, "YEARLY") })
      .advance("2027-06-01");
    expect([s.totals, addOnIds(s)]).toEqual([[4000, 28_500], []]);
  });

  it("keeps its lines as data", () => {
    const s = inApril(2000, { quantity: 3 }).advance("2027-04-16").change({ quantity: 5 });
    const { id: itemId, priceId } = s.subscription.terms.base;
    expect(s.invoices[1].lines).toMatchObject([
      {
        kind: "unused_time",
        quantity: "3",
        unitAmountCents: "2000",
        itemId,
        priceId,
        description: "Unused time on 3 × Pro",
      },
      { kind: "proration", quantity: "5", unitAmountCents: "2000", itemId, priceId, amountCents: 5000 },
    ]);
  });
});

describe("cancelling", () => {
  it("ends with the plan's period, and credits a longer add-on", () => {
    const s = inApril(5000, { addOns: [priced(3660, "YEARLY")] })
      .advance("2027-04-10")
      .do(CANCEL)
      .advance("2027-07-01");
    expect([s.subscription.endedAt, s.totals, s.balance]).toEqual([timeOf("2027-05-01"), [8660], 3360]);
  });

  it("bills a shorter add-on only up to the end, and revoking bills the rest", () => {
    const s = inApril(5000, { addOns: [priced(700, "WEEKLY")] })
      .advance("2027-04-10")
      .do(CANCEL)
      .advance("2027-04-30");
    expect(s.do({ type: "revoke" }).totals.slice(-2)).toEqual([200, 500]);
  });

  it.each([[{ type: "end", prorate: false }], [CANCEL]])(
    "after downtime bills the periods that are over: %j",
    (command) => {
      const s = from("2027-01-10", priced(2000)).sleepUntil("2027-04-15").do(command).advance("2027-06-01");
      expect(s.invoices.map(({ lines }) => lines[0].periodStart)).toEqual(
        ["2027-01-10", "2027-02-10", "2027-03-10"].map(timeOf),
      );
      expect(s.taken).toEqual([2000, 2000, 2000]);
    },
  );
});

describe("a pause", () => {
  it("moves each component on by exactly its length", () => {
    const s = from("2027-06-01", priced(3000), { addOns: [priced(700, "WEEKLY")] });
    s.advance("2027-06-02").pause("2027-06-02T01:00Z").advance("2027-07-02");
    const issued = (total) => s.invoices.find(({ totalCents }) => totalCents === total).issuedAt;
    expect([issued(700), issued(3000)]).toEqual([timeOf("2027-06-08T01:00Z"), timeOf("2027-07-01T01:00Z")]);
  });

  it("refuses usage that is dated inside it, whenever that arrives", () => {
    const s = from("2027-04-01", product(calls(5)))
      .advance("2027-04-05")
      .pause("2027-04-08")
      .advance("2027-04-10");
    expect(() => s.use(1, { at: "2027-04-06" })).toThrow("no subscription running");
    expect(s.use(7, { at: "2027-04-04" }).advance("2027-05-04").totals).toEqual([35]);
  });
});

describe("an invoice that is never paid", () => {
  const declining = (s) => Object.assign(s, { card: "decline" });

  it("takes away only the add-on that it was for", () => {
    const s = declining(from("2027-01-01", priced(60_000, "YEARLY")).advance("2027-03-01")).addOn(
      priced(900),
    );
    s.advance("2027-03-15");
    expect([s.subscription.status, addOnIds(s), s.invoices[1].status]).toEqual([
      "active",
      [],
      "uncollectible",
    ]);
  });

  it("brings the earlier plan back after an upgrade", () => {
    const s = declining(inApril(4000).advance("2027-04-11"))
      .change({ product: priced(10_000) })
      .advance("2027-04-25");
    s.card = "ok";
    expect([s.advance("2027-05-01").totals, s.balance]).toEqual([[4000, 4000, 4000], 0]);
  });

  it("brings the earlier period back after a move to another interval", () => {
    const s = declining(inApril(3000).advance("2027-04-06"))
      .change({ product: priced(30_000, "YEARLY") })
      .advance("2027-04-20");
    s.card = "ok";
    expect(s.advance("2027-05-01").invoiceDays).toEqual(["2027-04-01", "2027-04-06", "2027-05-01"]);
    expect(s.taken).toEqual([3000, 3000]);
  });

  it("is first paid from the time that other invoices paid for", () => {
    const s = declining(inApril(1000, { addOns: [priced(36_600, "YEARLY")] })).advance("2027-05-15");
    // 322 of the add-on's 366 days are left, and May's 10.00 comes out of that.
    expect([s.subscription.endReason, s.invoices[1].status, s.balance]).toEqual([
      "unpaid",
      "paid",
      32_200 - 1000,
    ]);
  });

  it("draws on a balance that has come since, before the next retry", () => {
    const s = declining(inApril(3000)).advance("2027-05-01");
    s.do({ type: "credit", invoiceId: s.invoices[0].id, amountCents: 1200, description: "Sorry" }).advance(
      "2027-05-02",
    );
    expect(s.payments.map(({ amountCents }) => amountCents)).toEqual([3000, 3000, 1800]);
  });

  it("is voided at once if the customer added the add-on", () => {
    const { plan, price } = including(100, once(900));
    const s = declining(inApril(3000)).do({ type: "add_item", offer: offerOf(plan, price, 1) }, CUSTOMER);
    expect([s.subscription.status, addOnIds(s), s.invoices[1].status, s.remaining]).toEqual([
      "active",
      [],
      "void",
      {},
    ]);
  });

  it("cannot come from a customer who has no way to pay", () => {
    const { plan, price } = priced(900);
    const refusal = inApril(0, { card: null }).attempt(
      { type: "add_item", offer: offerOf(plan, price, 1) },
      CUSTOMER,
    );
    expect(refusal.details.code).toBe("no_payment_method");
  });
});

describe("a coupon", () => {
  it("counts the plan's periods, and not invoices", () => {
    const s = inApril(6000, { addOns: [priced(100, "DAILY")], coupon: percentOff(50, 2) }).advance(
      "2027-06-01",
    );
    expect(new Set(s.totals.slice(0, -1))).toEqual(new Set([3050, 50]));
    expect(s.totals.at(-1)).toBe(6100);
  });

  it("gives an amount off once in each, and MRR agrees", () => {
    const s = from("2027-04-01", priced(60_000, "YEARLY"), {
      addOns: [priced(2000)],
      coupon: amountOff(5000, null),
    });
    expect([s.advance("2028-03-31").netBilled, s.mrr]).toEqual([79_000, 6583]);
  });

  it("and the tax that usage was billed with apply to its late correction", () => {
    const s = from("2027-04-01", product(calls(10)), { coupon: percentOff(50), taxRates: [20] })
      .use(100)
      .advance("2027-05-03");
    s.taxRates = [];
    expect(s.use(100, { at: "2027-04-20" }).use(10).advance("2027-06-01").totals).toEqual([600, 600 + 100]);
  });
});

it("returns the tax of a refund in parts on the running total", () => {
  const s = inApril(1000, { taxRates: [21] })
    .refund(403)
    .refund(403)
    .refund(404);
  expect(s.creditNotes.map(({ taxCents }) => taxCents)).toEqual([70, 70, 70]);
  expect(s.creditNotes[0].lines[0].taxation.rates).toMatchObject([{ percent: "21" }]);
});

describe("an allowance", () => {
  const [small, large] = [including(500, [fee(2000), calls(5)]), including(5000, [fee(20_000), calls(5)])];
  const usageBilled = ({ invoices }) =>
    amounts({ lines: invoices.flatMap(({ lines }) => lines.filter(({ meter }) => meter)) });

  it("that was drawn on stays included through a downgrade", () => {
    const s = from("2027-04-01", large)
      .advance("2027-04-05")
      .use(3000)
      .advance("2027-04-16")
      .change({ product: small });
    expect(s.remaining).toEqual({ calls: 0 });
    expect(usageBilled(s.advance("2027-05-01"))).toEqual([0]);
  });

  it.each(["before", "after"])("does not erase overage that is reported %s an upgrade", (when) => {
    const s = from("2027-04-01", small).advance("2027-04-16");
    if (when === "before") s.use(2500, { at: "2027-04-05" });
    s.change({ product: large });
    if (when === "after") s.use(2500, { at: "2027-04-05" });
    expect(s.remaining).toEqual({ calls: 4500 });
    expect(usageBilled(s.advance("2027-05-01"))).toEqual([10_000]);
  });

  it("carries what was spent ahead of time into a new period, and into that one only", () => {
    const s = from("2027-04-01", including(600, fee(1000)))
      .use(500)
      .advance("2027-04-16");
    expect(s.change({ product: including(7200, fee(12_000, "YEARLY")) }).remaining).toEqual({ calls: 7000 });
    expect(s.advance("2028-04-16").remaining).toEqual({ calls: 7200 });
  });

  it("stays spent when its add-on is removed and added again", () => {
    const pack = including(100, fee(1000));
    expect(
      dropAddOns(inApril(3000, { addOns: [pack] }).use(80), "now")
        .wait(1)
        .addOn(pack).remaining,
    ).toEqual({ calls: 20 });
  });

  it("stays spent through a pause, and an end with a reactivation", () => {
    const s = from("2027-04-01", including(100, fee(1000)))
      .use(80)
      .wait(1)
      .pause("2027-04-05")
      .advance("2027-04-06");
    s.do({ type: "end", prorate: false }).wait(1).do({ type: "amend", active: true });
    expect(s.remaining).toEqual({ calls: 20 });
  });

  it("of a one-time item is granted once, and lasts", () => {
    const s = inApril(3000, { addOns: [including(100, once(900))] }).use(30);
    expect(s.advance("2027-07-02").remaining).toEqual({ calls: 70 });
  });

  it("renews on its own item's period", () => {
    const s = from("2027-04-01", including(100, [fee(1000), calls(5)]), {
      addOns: [including(1000, fee(5000, "YEARLY"))],
    });
    expect(s.use(700).advance("2027-05-01").remaining).toEqual({ calls: 100 + 400 });
  });
});

it("credits unused time on what is left of a refunded invoice", () => {
  expect(inApril(3000).refund(1500).advance("2027-04-16").do(END).balance).toBe(750);
});

it("holds usage for a meter that a renewal which is still to be billed will open", () => {
  const s = inApril(3000, { addOns: [priced(700, "WEEKLY")] }).change(
    { product: including(100, [fee(3000), calls(5)]) },
    "period_end",
  );
  s.sleepUntil("2027-05-10").use(150).advance("2027-06-01");
  expect(s.invoices.flatMap(({ lines }) => lines.filter(({ meter }) => meter))).toMatchObject([
    { amountCents: 250, quantity: "150", includedQuantity: "100" },
  ]);
  expect(s.invoices.at(-1).lines.at(-1).meter).toBe("calls");
});
