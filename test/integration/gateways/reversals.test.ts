// Money that goes back at the provider without us: disputes, returned debits and refunds in its dashboard.
import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { monthly } from "../../support/prices";
import {
  emailTypes,
  methodsOf,
  openLink,
  owing,
  paying,
  statusOf,
  sweepAll,
  violationsOf,
} from "../../support/provider-stories";
import { connected, PROVIDERS } from "../../support/providers";
import { numberOf } from "../../support/shop";

/** March's 30.00 has been paid by a bank debit. */
async function debited(type) {
  const at = await connected(type);
  const subscription = await at.subscribe(3000, "slow");
  await at.account.settle();
  await at.deliver();
  return { at, ...at, subscription };
}

describe.concurrent.each(PROVIDERS)("with %s", (type) => {
  describe("a dispute", () => {
    test("is a record, and its invoice is never charged again automatically", async () => {
      const { at, shop, account, subscription, payment } = await paying(type);
      await at.method(subscription.customerId, "ok");
      await account.chargeBack(6400);
      await at.deliver();
      expect(await shop.all("disputes")).toMatchObject([
        {
          paymentId: payment.id,
          amountCents: 6400,
          status: "open",
          reason: { stripe: "fraudulent", mollie: "general" }[type],
        },
      ]);
      await shop.advance("2027-03-10");
      await at.method(subscription.customerId, "ok");
      expect((await emailTypes(shop)).slice(1, 3)).toEqual(["payment_requested", "payment_reminder"]);
      expect([await at.taken(), await violationsOf(shop)]).toEqual([[6400], []]);
    });

    test("blocks its card for every subscription, and another card's block stays", async () => {
      const { at, shop, account, subscription, payment } = await paying(type);
      const { customerId, payer, token } = subscription;
      await shop.patch("/api/merchant", { keepUnpaidSubscriptions: true });
      await shop.subscribe(await shop.price(monthly(1000), { currency: "EUR" }), {
        customerId,
        allowMultiple: true,
        trialDays: 40,
      });
      await at.method(customerId, "lost_card");
      await shop.advance("2027-04-01");
      await account.chargeBack(6400, { paymentId: payment.reference });
      await at.deliver();
      await shop.advance("2027-04-12");
      await shop.post(`/api/customers/${customerId}/payment-methods`, {
        gateway: type,
        token: `${payer}/${token}`,
      });
      await shop.advance("2027-05-02");
      expect(await account.calls("charge")).toHaveLength(2);
      expect((await methodsOf(shop, customerId)).map(({ blocked }) => blocked)).toEqual([true, true, true]);
    });

    test("that is won lifts its block, also if no webhook says so", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await account.chargeBack(6400);
      await at.deliver();
      await shop.advance("2027-03-05");
      await account.reverseChargeback();
      await shop.advance("2027-04-01");
      expect(await shop.all("disputes")).toMatchObject([
        { status: "won", reinstatedAt: "2027-03-06T00:00:00Z" },
      ]);
      expect([await at.taken(), await statusOf(shop, subscription), await violationsOf(shop)]).toEqual([
        [6400, 6400],
        "active",
        [],
      ]);
      const [, { text }] = await shop.all("sandbox/emails", { type: "receipt" });
      expect(text).toContain("you have not been charged again");
    });

    test("in a pause is asked for at once, and only once", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await shop.post(`/api/subscriptions/${subscription.id}/pause`, {});
      await account.chargeBack(6400);
      await at.deliver();
      await shop.advance("2027-03-20");
      expect(await emailTypes(shop)).toEqual(["receipt", "payment_requested"]);
    });

    // Mollie's pages take no debit.
    test.runIf(type === "stripe")(
      "still stops automatic charges after a debit that paid its invoice is returned",
      async () => {
        const { at, shop, account, subscription, payment } = await paying(type);
        const { customerId } = subscription;
        await account.chargeBack(6400);
        await at.deliver();
        await account.pay(await openLink(shop, { customerId, invoiceId: payment.invoiceId }), "slow");
        await account.settle();
        await at.deliver();
        await account.returnDebit(6400);
        await at.deliver();
        await at.method(customerId, "ok");
        await shop.advance("2027-03-05");
        expect(await shop.all("disputes")).toMatchObject([{ type: "dispute" }, { type: "return" }]);
        expect([await at.taken(), await violationsOf(shop)]).toEqual([[6400, 6400], []]);
      },
    );
  });

  describe("a debit that is returned", () => {
    test("for lack of funds is a failed payment, and is presented three times in all", async () => {
      const { at, shop, account, subscription } = await debited(type);
      for (const day of ["02", "03", "04"]) {
        await account.returnDebit(3000);
        await at.deliver();
        expect(await statusOf(shop, subscription)).toBe("past_due");
        await shop.advance(`2027-03-${day}`);
        await account.settle();
        await at.deliver();
      }
      const { customerId, payer, token } = subscription;
      const again = { gateway: type, token: `${payer}/${token}` };
      await shop.post(`/api/customers/${customerId}/payment-methods`, again);
      expect(await account.calls("charge")).toHaveLength(3);
      expect(await at.taken()).toEqual([3000, 3000, 3000]);
      expect(await shop.all("disputes")).toMatchObject(Array(3).fill({ type: "return", status: "lost" }));
      const [{ text }] = await shop.all("sandbox/emails", { type: "payment_failed" });
      expect(text).toMatch(/The bank returned the debit.*Pay the invoice: /s);
      expect(await violationsOf(shop)).toEqual([]);
    });

    test("from a closed account is not presented again", async () => {
      const { at, shop, account } = await debited(type);
      await account.returnDebit(3000, { accountClosed: true });
      await at.deliver();
      await shop.advance("2027-03-03");
      expect(await account.calls("charge")).toHaveLength(1);
      expect((await emailTypes(shop)).slice(-2)).toEqual(["payment_failed", "payment_reminder"]);
    });
  });

  describe("a refund in the provider's dashboard", () => {
    test("is booked once with its credit note, beside one of ours", async () => {
      const { at, shop, account, payment } = await paying(type);
      await shop.post(`/api/payments/${payment.id}/refund`, { amountCents: 1000 });
      await account.refundInDashboard(2400);
      await account.settleRefunds();
      const webhooks = await account.webhooks();
      await at.deliver([...webhooks, ...webhooks]);
      await sweepAll(shop);
      expect(await shop.all("refunds")).toMatchObject([
        { amountCents: 1000, status: "succeeded", external: false },
        { amountCents: 2400, status: "succeeded", external: true },
      ]);
      expect(await shop.all("credit-notes")).toMatchObject([{ totalCents: 1000 }, { totalCents: 2400 }]);
      expect(await violationsOf(shop)).toEqual([]);
    });

    test("of money that was already credited comes out of the balance", async () => {
      const { at, shop, account, subscription, payment } = await paying(type);
      await shop.post("/api/credit-notes", { invoiceId: payment.invoiceId, amountCents: 4000 });
      await account.refundInDashboard(6400);
      await account.settleRefunds();
      await at.deliver();
      expect(await shop.invoices()).toMatchObject([{ status: "paid", creditedCents: 6400 }]);
      expect([await shop.balance(subscription, "EUR"), await violationsOf(shop)]).toEqual([0, []]);
    });

    test.each([
      [500, 500, 500, 0],
      [2000, 500, 2000, 1500],
      [500, 2000, 2000, 0],
    ])(
      "after a credit of %i pays that out first when it is %i",
      async (credit, refund, creditedCents, balance) => {
        const { shop, account, subscription, payment } = await paying(type);
        await account.refundInDashboard(refund);
        await account.settleRefunds();
        await shop.post("/api/credit-notes", { invoiceId: payment.invoiceId, amountCents: credit });
        await sweepAll(shop);
        expect(await shop.invoices()).toMatchObject([{ status: "paid", creditedCents }]);
        expect([await shop.balance(subscription, "EUR"), await violationsOf(shop)]).toEqual([balance, []]);
      },
    );

    test("that fails after a prorated end has counted on it goes to the balance", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await account.refundInDashboard(6400);
      await sweepAll(shop);
      await shop.advance("2027-03-02");
      await shop.post(`/api/subscriptions/${subscription.id}/cancel`, { when: "now", prorate: true });
      expect(await shop.balance(subscription, "EUR")).toBe(0);
      await account.settleRefunds(false);
      await at.deliver();
      expect([await shop.balance(subscription, "EUR"), await violationsOf(shop)]).toEqual([6400, []]);
    });
  });

  describe("the sweep", () => {
    test("that may not read a list goes on with the rest, and the audit reports it until it may", async () => {
      const { shop, account, gateway } = await paying(type);
      await account.chargeBack(6400);
      await account.fail("refunds", "403");
      await sweepAll(shop);
      expect(await shop.all("payments")).toMatchObject([{ chargedBackCents: 6400 }]);
      expect(await violationsOf(shop)).toEqual([
        {
          check: "gateway_reconciles",
          record: gateway.id,
          message: expect.stringContaining("could not read the provider's refunds"),
        },
      ]);
      await sweepAll(shop);
      expect(await violationsOf(shop)).toEqual([]);
    });

    test("that has never finished is reported after three days", async () => {
      const { shop, gateway } = await connected(type);
      await env.DB.prepare("update gateways set connected_at = connected_at - ? where id = ?")
        .bind(73 * 3_600_000, numberOf(gateway.id))
        .run();
      expect(await violationsOf(shop)).toMatchObject([{ check: "gateway_reconciles", record: gateway.id }]);
    });

    test("books what lost webhooks would have, page by page, and ignores what is not ours", async () => {
      const { at, shop, account, subscription, gateway } = await paying(type);
      await account.refundInDashboard(400);
      await account.settleRefunds();
      await at.subscribe(2000);
      await account.chargeBack(2000);
      const neighbour = await connected(type, { account });
      await neighbour.subscribe(999);
      await account.refundInDashboard(999);
      await account.clutter(subscription.payer, 250);
      await sweepAll(shop);
      expect(await shop.all("payments")).toMatchObject([{ refundedCents: 400 }, { chargedBackCents: 2000 }]);
      expect(await violationsOf(shop)).toEqual([]);
      expect((await shop.get(`/api/gateways/${gateway.id}`)).gateway.sweptAt).not.toBeNull();

      const { length: reads } = await account.calls("read");
      await sweepAll(shop);
      expect(await account.calls("read")).toHaveLength(reads);
    });

    test("saves a method whose webhook was lost", async () => {
      const { at, shop, account, customerId } = await owing(type);
      await account.pay(await openLink(shop, { customerId }));
      await sweepAll(shop);
      expect(await at.taken()).toEqual([2500]);
    });

    test.each([
      ["it has been refunded there", ({ account }) => account.refundInDashboard(6400)],
      [
        "the merchant dismisses it",
        ({ shop, gateway, payment }) =>
          shop.delete(`/api/gateways/${gateway.id}/mismatches/${payment.reference}`),
      ],
    ])("has the audit report a payment that the books lack, until %s", async (_, resolve) => {
      const story = await paying(type);
      const { shop, payment, gateway } = story;
      await env.DB.prepare("update payments set keyed_at = keyed_at + 1, reference = 'another' where id = ?")
        .bind(numberOf(payment.id))
        .run();
      await sweepAll(shop);
      expect(await violationsOf(shop)).toEqual([
        {
          check: "gateway_reconciles",
          record: gateway.id,
          message: expect.stringContaining(`EUR 64.00 in ${payment.reference}`),
        },
      ]);
      await resolve(story);
      await sweepAll(shop);
      expect(await violationsOf(shop)).toEqual([]);
    });
  });
});

test.concurrent.each([
  [true, [{ totalCents: 6400, reason: "refund" }]],
  [false, []],
])("a dispute that Stripe prevents is a refund if it took the money: %s", async (withdraws, notes) => {
  const { at, shop, account, subscription } = await paying("stripe");
  await account.chargeBack(6400, { status: "prevented", withdraws });
  await at.deliver();
  await sweepAll(shop);
  expect(await shop.all("credit-notes")).toMatchObject(notes);
  expect(await shop.all("disputes")).toMatchObject([{ status: "prevented" }]);
  expect([await statusOf(shop, subscription), await violationsOf(shop)]).toEqual(["active", []]);
});

test.concurrent.each(["before", "after"])(
  "a prevented dispute is one refund if Stripe lists its Refund %s it",
  async (order) => {
    const { at, shop, account } = await paying("stripe");
    const steps = [
      () => account.refundInDashboard(3000).then(() => account.settleRefunds()),
      () => account.chargeBack(3000, { status: "prevented", withdraws: true }),
    ];
    for (const step of order === "before" ? steps : steps.toReversed()) {
      await step();
      await at.deliver();
      await account.age(0.01);
    }
    await sweepAll(shop);
    expect(await shop.all("refunds")).toMatchObject([
      { amountCents: 3000, reference: expect.stringMatching(/^re_/) },
    ]);
    expect(await violationsOf(shop)).toEqual([]);
  },
);

test.concurrent("a dispute that is lost at Stripe gives back only the part that had been refunded", async () => {
  const { at, shop, account, subscription, payment } = await paying("stripe");
  await shop.post(`/api/payments/${payment.id}/refund`, { amountCents: 1000 });
  await account.settleRefunds();
  await account.chargeBack(6400);
  await at.deliver();
  await account.winInPart(1000);
  await at.deliver();
  await sweepAll(shop);
  expect(await shop.all("disputes")).toMatchObject([
    { status: "lost", amountCents: 6400, reinstatedCents: 1000 },
  ]);
  expect(await shop.all("payments")).toMatchObject([{ chargedBackCents: 5400 }]);
  expect(await shop.invoices()).toMatchObject([{ status: "open", amountDueCents: 5400 }]);
  expect([await statusOf(shop, subscription), await violationsOf(shop)]).toEqual(["past_due", []]);
});
