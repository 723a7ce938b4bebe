// Money that was paid toward time which a write-off takes away. Each expected value follows from docs/billing.md.
import { describe, expect, it } from "vitest";
import { offerOf } from "../../../src/billing/catalogue/items";
import { disputed } from "../../support/disputes";
import { CUSTOMER, inApril, product, Scenario } from "../scenario";

const yearly = (amount_cents) => product({ type: "fixed", amount_cents, recurrence_rule: "FREQ=YEARLY" });
const in2028 = (cents) => new Scenario({ at: "2028-01-01", product: yearly(cents) });
const answer = (s, outcome, payment = s.payments.at(-1)) =>
  s.do({ type: "record", reports: [{ id: payment.id, outcome }] });
const owed = (s) => s.invoices.map(({ amountDueCents }) => amountDueCents);
const addByCustomer = (s, { plan, price }) =>
  s.do({ type: "add_item", offer: offerOf(plan, price, 1) }, CUSTOMER);

describe("an invoice that is partly paid", () => {
  it("is credited its unused time when the subscription ends", () => {
    const s = answer(in2028(36_600), disputed(1000)).advance("2028-01-15");
    expect([s.subscription.endReason, s.balance, owed(s)]).toEqual(["unpaid", 34_200, [0]]);
    expect(s.subscription.paidUntil).toBe(Date.parse("2028-01-15"));
  });

  it("is credited its unused time when the earlier plan returns", () => {
    const s = in2028(36_600).change({ quantity: 2 });
    answer(s, disputed(1000)).advance("2028-01-15");
    expect([s.subscription.terms.base.quantity, s.subscription.status, s.balance]).toEqual([
      1,
      "active",
      34_200,
    ]);
  });

  it("stays owed if what was paid does not cover the time that was used", () => {
    const s = answer(in2028(36_600), disputed(35_200)).advance("2028-01-15");
    expect([s.creditNotes, owed(s)]).toEqual([[], [35_200]]);
  });
});

describe("a dispute that is won after the write-off", () => {
  const lost = () => answer(in2028(36_600), disputed(36_600)).advance("2028-03-01");

  it("credits the time that the end took away", () => {
    const s = answer(lost(), disputed(36_600, { won: true }));
    expect([s.subscription.status, s.balance, owed(s)]).toEqual(["ended", 35_200, [0]]);
  });

  it("credits the time of an upgrade that was undone", () => {
    const s = answer(in2028(36_600).change({ quantity: 2 }), disputed(36_600)).advance("2028-03-01");
    answer(s, disputed(36_600, { won: true }));
    expect([s.subscription.terms.base.quantity, s.balance]).toEqual([1, 35_200]);
  });

  it("credits nothing if the subscription has been reactivated", () => {
    const s = lost().do({ type: "amend", active: true });
    answer(s, disputed(36_600, { won: true }), s.payments[0]);
    expect([s.subscription.status, s.balance, s.totals]).toEqual(["active", 0, [36_600]]);
  });
});

describe("an add-on that a customer adds", () => {
  it("goes when its debit fails, although a new period has been billed since", () => {
    const s = Object.assign(inApril(2000), { card: "silent" });
    const debit = addByCustomer(s, yearly(36_600)).payments.at(-1);
    answer(s, { status: "processing", reference: "debit" });
    Object.assign(s, { card: "ok" })
      .advance("2027-04-02")
      .change({ product: yearly(20_000) });
    answer(
      s.advance("2027-04-04"),
      { status: "failed", reference: "debit", code: "declined", message: "No", hard: false },
      debit,
    );
    // The new period's invoice took 1.00 for the add-on, and 364 of its 366 days are left.
    expect([s.subscription.terms.addOns, s.subscription.status, s.balance]).toEqual([[], "active", 99]);
  });

  it("goes when its debit is returned, and nothing is owed", () => {
    const s = addByCustomer(in2028(36_600), yearly(3660)).advance("2028-01-10");
    const returned = disputed(3660);
    returned.disputes[0].type = "return";
    answer(s, returned);
    expect([s.subscription.terms.addOns, s.subscription.status, owed(s), s.balance]).toEqual([
      [],
      "active",
      [0, 0],
      0,
    ]);
  });
});
