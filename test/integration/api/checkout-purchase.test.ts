import { describe, expect, test } from "vitest";
import { expectError, LIST, openCheckout, PUBLIC, SITE, statesOf } from "../../support/api/checkout";
import { runBilling } from "../../support/cron";
import { fixed, monthly } from "../../support/prices";
import { call, midnight, numberOf } from "../../support/shop";
import { locationOf, payOn, submit, takeQuietly, visit } from "../../support/web/hosted";

describe("the purchase", () => {
  test("is paid on the gateway's page, covers its first period, and is renewed by the cron run", async () => {
    const { shop, buyInPublic, pageFor, read, behind } = await openCheckout();
    const purchase = (await buyInPublic()).body;
    const page = await pageFor(purchase, `${SITE}/thanks?from=paywall`);
    expect(statesOf(await read(purchase))).toBe("new payment_selected new [new]");

    await shop.advance("2027-03-10T09:30:00Z");
    expect(locationOf(await payOn(page))).toBe(`${SITE}/thanks?from=paywall`);
    const paid = (await visit(`${PUBLIC}${purchase.token_value}`)).body;
    expect(statesOf(paid)).toBe("fulfilled completed completed [completed]");
    expect(paid).toMatchObject({
      purchase_completed_at: "2027-03-10T09:30:00+00:00",
      payments: [{ id: purchase.payments[0].id }],
    });
    expect(await shop.invoices()).toMatchObject([
      {
        number: 1,
        status: "paid",
        totalCents: 1200,
        lines: [{ periodStart: midnight("2027-03-15"), periodEnd: midnight("2027-04-15") }],
      },
    ]);
    expect(await behind(purchase)).toMatchObject({
      status: "active",
      effectivePriceId: null,
      paidUntil: midnight("2027-04-15"),
    });
    expect((await shop.mrr()).amount_cents).toBe(1200);

    await shop.advance("2027-04-14T23:59:59Z");
    expect(await shop.taken()).toEqual([1200]);
    await shop.sleepUntil("2027-05-15");
    await runBilling(shop);
    expect(await shop.taken()).toEqual([1200, 1200, 1200]);
    expect(statesOf(await read(purchase))).toBe(
      "fulfilled completed completed [completed completed completed]",
    );
  });

  test.each([
    ["3 months", "2027-07-01"],
    ["1 year", "2028-04-01"],
  ])("every %s from 04-01, it renews on %s", async (interval, renewal) => {
    const { buy, pageFor, read, behind } = await openCheckout();
    const purchase = await buy({ interval, start_date: "2027-04-01" });
    await payOn(await pageFor(purchase));
    expect((await read(purchase)).interval).toBe(interval);
    expect((await behind(purchase)).currentPeriodEnd).toBe(midnight(renewal));
  });

  test("tax comes out of the amount: 12.00 at 20% holds 2.00", async () => {
    const { shop, buy, pageFor, behind } = await openCheckout();
    await shop.post("/api/tax-rates", { name: "VAT", country: "FR", percent: 20 });
    const purchase = await buy();
    await shop.patch(`/api/customers/${(await behind(purchase)).customerId}`, { billingCountry: "FR" });
    await payOn(await pageFor(purchase));
    expect(await shop.invoices()).toMatchObject([{ totalCents: 1200, taxCents: 200, status: "paid" }]);
  });

  test("a one-off is charged once, keeps no method, and can be refunded", async () => {
    const { shop, buy, pageFor, read, behind, cancel } = await openCheckout();
    const purchase = await buy({ type: "non-recurring" });
    expect((await cancel(purchase)).status).toBe(400);
    await shop.advance("2027-03-12");
    await payOn(await pageFor(purchase));
    await shop.advance("2027-06-01");
    expect(statesOf(await read(purchase))).toBe("fulfilled completed completed [completed]");
    expect([await shop.taken(), (await shop.mrr()).amount_cents]).toEqual([[1200], 0]);
    expect(await shop.all(`customers/${(await behind(purchase)).customerId}/payment-methods`)).toEqual([]);
    expectError(await cancel(purchase), 400);

    await shop.post(`/api/payments/pay_${purchase.payments[0].id}/refund`);
    expect(statesOf(await read(purchase))).toBe("fulfilled completed refunded [refunded]");
  });

  test("a buyer who is declined can try again, and takes an invoice number only on paying", async () => {
    const { shop, buy, pageFor, payLink, read, complete } = await openCheckout();
    const purchase = await buy();
    await payOn(await pageFor(purchase), "decline");
    expect(statesOf(await read(purchase))).toBe("new payment_selected failed [failed]");
    expectError(await complete(purchase), 409);
    expect(await shop.invoices()).toEqual([]);
    await payOn(await pageFor(purchase));
    expect(statesOf(await read(purchase))).toBe("fulfilled completed completed [failed completed]");
    expectError(await payLink(purchase), 409);
    expect(await shop.taken()).toEqual([1200]);
  });

  test("one page serves every visit until it expires", async () => {
    const { shop, buy, pageFor, read } = await openCheckout();
    const purchase = await buy();
    const pages = await Promise.all([1, 2, 3, 4].map(() => pageFor(purchase, `${SITE}/a`)));
    expect(new Set(pages).size).toBe(1);
    await shop.advance("2027-03-11");
    expect(statesOf(await read(purchase))).toBe("new payment_selected new [cancelled]");
    expect((await submit(pages[0])).status).toBe(410);
    expect((await payOn(await pageFor(purchase))).text).toContain("USD 12.00 has been received");
    expect(await shop.taken()).toEqual([1200]);
  });

  test("redirect must be on an allowed origin, and nothing happens otherwise", async () => {
    const { buy, payLink, read } = await openCheckout();
    const purchase = await buy();
    const elsewhere = [
      "",
      "/thanks",
      "https://other.example/",
      `${SITE}.other.example/`,
      `${SITE}:8443/`,
      "http://news.example/",
      `${SITE}@other.example/`,
      "https://user@news.example/",
      `blob:${SITE}/1`,
      `${SITE}/${"x".repeat(2000)}`,
    ];
    for (const redirect of elsewhere) {
      const { status, body } = await payLink(purchase, redirect);
      expect([status, Object.keys(body.errors.children)], redirect).toEqual([400, ["redirect"]]);
    }
    expect(await read(purchase)).toEqual(purchase);
  });

  test("a gateway that is not connected says so, and the payment stays new", async () => {
    const { buy, option, payLink, read } = await openCheckout();
    await option({ code: "sepa", gateway: "mollie" });
    const purchase = await buy({ method: "sepa" });
    const { status, body } = await payLink(purchase);
    expect([status, body.message]).toEqual([400, expect.stringContaining("not connected")]);
    expect(await read(purchase)).toEqual(purchase);
  });

  test("unpaid, it ends after 30 days with its page; money that is on its way keeps it alive", async () => {
    const { shop, buy, pageFor, payLink, read, behind, complete } = await openCheckout();
    const [ignored, opened, slow] = [await buy(), await buy(), await buy()];
    await shop.advance("2027-04-08T23:59:59Z");
    const page = await pageFor(opened);
    await payOn(await pageFor(slow), "slow");
    expect((await read(ignored)).state).toBe("new");

    await shop.sleepUntil("2027-04-09");
    await runBilling(shop);
    expect(statesOf(await read(ignored))).toBe("cancelled new cancelled [cancelled]");
    expect(statesOf(await read(opened))).toBe("cancelled payment_selected cancelled [cancelled]");
    expect(statesOf(await read(slow))).toBe("new payment_selected processing [processing]");
    expect((await behind(ignored)).status).toBe("ended");
    expect((await submit(page)).status).toBe(410);
    for (const purchase of [ignored, slow]) {
      expectError(await payLink(purchase), 409);
      expectError(await complete(purchase), 409);
    }
    await shop.advance("2027-04-12");
    expect(statesOf(await read(slow))).toBe("fulfilled completed completed [completed]");
    expect(await shop.totals()).toEqual([1200]);
  });
});

describe("completing a payment", () => {
  test("offline: the buyer gets instructions, the merchant completes it once, and renewals are invoiced", async () => {
    const { shop, buy, pageFor, read, complete } = await openCheckout();
    const purchase = await buy({ method: "transfer" });
    const instructions = await pageFor(purchase, `${SITE}/thanks`);
    const { text } = await visit(instructions);
    for (const shown of ["Pay &lt;b&gt;ACME&lt;/b&gt; by Friday", "USD 12.00", `href="${SITE}/thanks"`])
      expect(text).toContain(shown);
    expect((await visit(instructions.replace("news.example", "other.example"))).status).toBe(400);
    expect(statesOf(await read(purchase))).toBe("new payment_selected new [new]");

    const replies = await Promise.all([complete(purchase), complete(purchase), complete(purchase)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([204, 409, 409]);
    expect(statesOf(await read(purchase))).toBe("fulfilled completed completed [completed]");
    expect((await visit(instructions)).text).toContain("has been received");

    await shop.advance("2027-04-15");
    expect((await shop.invoices()).map(({ status }) => status)).toEqual(["paid", "open"]);
    expect(await shop.taken()).toEqual([]);
  });

  test("an open page is expired first, and money that comes through it all the same is refunded", async () => {
    const { shop, buy, pageFor, read, complete } = await openCheckout();
    const purchase = await buy();
    const page = await pageFor(purchase);
    const key = { "Idempotency-Key": "transfer-1" };
    expect([(await complete(purchase, key)).status, (await complete(purchase, key)).status]).toEqual([
      204, 204,
    ]);
    expectError(await complete(purchase), 409);
    expect((await submit(page)).status).toBe(410);
    expect(statesOf(await read(purchase))).toBe("fulfilled completed completed [cancelled completed]");

    await visit(await takeQuietly(page));
    expect(statesOf(await read(purchase))).toBe("fulfilled completed completed [refunded completed]");
    expect(await shop.all("sandbox/refunds")).toMatchObject([{ amountCents: 1200 }]);
    expect(await shop.totals()).toEqual([1200]);
  });

  test("a page that turns out to have been paid on is a 409, and pays the purchase", async () => {
    const { buy, pageFor, read, complete } = await openCheckout();
    const purchase = await buy();
    await takeQuietly(await pageFor(purchase));
    expectError(await complete(purchase), 409);
    expect(statesOf(await read(purchase))).toBe("fulfilled completed completed [completed]");
  });

  test("a payment of another subscription, or of none, is not found", async () => {
    const { buy, read, complete, cancel } = await openCheckout();
    const [mine, other] = [await buy(), await buy()];
    const mismatches = [
      { ...mine, payments: other.payments },
      { ...mine, payments: [{ id: "first" }] },
      { ...mine, id: 999_999_999 },
    ];
    for (const mismatch of mismatches) {
      expectError(await complete(mismatch), 404);
      expectError(await cancel(mismatch), 404);
    }
    expect([await read(mine), await read(other)]).toEqual([mine, other]);
  });
});

describe("cancelling and deleting", () => {
  test("paid time is kept, nothing more is charged, and a repeat is a 409", async () => {
    const { shop, buy, pageFor, read, behind, cancel } = await openCheckout();
    const purchase = await buy();
    await payOn(await pageFor(purchase));
    const replies = await Promise.all([cancel(purchase), cancel(purchase)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([204, 409]);
    expect(statesOf(await read(purchase))).toBe("cancelled completed completed [completed]");
    expect(await behind(purchase)).toMatchObject({ status: "active", cancelAt: midnight("2027-04-15") });
    await shop.advance("2027-06-01");
    expect([await shop.taken(), (await behind(purchase)).status]).toEqual([[1200], "ended"]);
    expectError(await cancel(purchase), 409);
  });

  test("past due, it ends at once and the retries stop", async () => {
    const { shop, buy, pageFor, read, behind, cancel } = await openCheckout();
    const purchase = await buy();
    await payOn(await pageFor(purchase));
    await shop.method((await behind(purchase)).customerId, "decline");
    await shop.advance("2027-04-15T12:00:00Z");
    expect(statesOf(await read(purchase))).toBe("fulfilled completed failed [completed failed]");
    expect((await cancel(purchase)).status).toBe(204);
    expect((await behind(purchase)).status).toBe("ended");
    await shop.advance("2027-06-01");
    expect(statesOf(await read(purchase))).toBe("cancelled completed failed [completed failed]");
  });

  test("unpaid, it ends at once, and money that was on its way is refunded", async () => {
    const { shop, buy, pageFor, read, cancel } = await openCheckout();
    const [fresh, opened, slow] = [await buy(), await buy(), await buy()];
    const page = await pageFor(opened);
    await payOn(await pageFor(slow), "slow");
    for (const purchase of [fresh, opened, slow]) expect((await cancel(purchase)).status).toBe(204);
    expect(statesOf(await read(fresh))).toBe("cancelled new cancelled [cancelled]");
    expect((await submit(page)).status).toBe(410);
    await shop.advance("2027-03-13");
    expect(statesOf(await read(slow))).toBe("cancelled payment_selected refunded [refunded]");
    expect([await shop.invoices(), await shop.all("sandbox/refunds")]).toMatchObject([
      [],
      [{ amountCents: 1200 }],
    ]);
  });

  test("a deleted subscription is billed no more, and is gone from every route", async () => {
    const { shop, buy, pageFor, payLink, complete, cancel } = await openCheckout();
    const [paid, unpaid] = [await buy(), await buy()];
    await payOn(await pageFor(paid));
    const page = await pageFor(unpaid);
    for (const purchase of [paid, unpaid]) {
      const path = `${LIST}${purchase.id}`;
      expect(await shop.request("DELETE", path)).toMatchObject({ status: 204, text: "" });
      const after = [
        shop.request("GET", path),
        shop.request("DELETE", path),
        visit(`${PUBLIC}${purchase.token_value}`),
        payLink(purchase),
        complete(purchase),
        cancel(purchase),
      ];
      for (const reply of await Promise.all(after)) expectError(reply, 404);
    }
    expect((await submit(page)).status).toBe(410);
    await shop.advance("2027-06-01");
    expect([await shop.taken(), (await shop.get(LIST)).total]).toEqual([[1200], 0]);
  });
});

describe("with the other APIs", () => {
  test("their subscriptions are shown here, and can be cancelled", async () => {
    const { shop, read, cancel } = await openCheckout();
    const seats = await shop.price(fixed(700, "FREQ=WEEKLY;INTERVAL=2"), { currency: "JPY" });
    const extra = await shop.price(fixed(300, "FREQ=WEEKLY;INTERVAL=2"), { currency: "JPY" });
    const made = await shop.subscribe(seats, { quantity: 3, addOns: [{ priceId: extra.id }] });
    const shown = await read({ id: numberOf(made.id) });
    expect(shown).toMatchObject({
      amount: 240000,
      interval: "2 weeks",
      items: [
        { quantity: 3, unit_price: 70000, total: 210000 },
        { quantity: 1, unit_price: 30000, total: 30000 },
      ],
      payments: [{ amount: 240000, currency_code: "JPY" }],
      token_value: null,
      method: null,
    });
    expect(statesOf(shown)).toBe("fulfilled completed completed [completed]");
    await cancel(shown);
    expect((await shop.read(made)).cancelAt).toBe(midnight("2027-03-24"));

    const price = await shop.price(monthly(900));
    await shop.subscribe(price, { startTimestamp: "2027-05-01" });
    await shop.subscribe(price, { trialDays: 7 });
    await shop.trySubscribe(price, { customer: { token: "decline" } });
    expect((await shop.get(LIST))._embedded.items.slice(1).map(statesOf)).toEqual([
      "new new new []",
      "fulfilled completed new []",
      "cancelled new failed [failed]",
    ]);
  });

  test("a guest can cancel in self-service, and cannot lower the amount as if it were a pledge", async () => {
    const { shop, buy, pageFor, read, behind } = await openCheckout();
    const purchase = await buy();
    await payOn(await pageFor(purchase));
    const token = await shop.token({ customerId: (await behind(purchase)).customerId });
    expect(
      (await call("PUT", `/subscriptions/${purchase.id}`, { token, body: { subscription: { amount: 600 } } }))
        .status,
    ).toBe(403);
    expect((await call("POST", `/v1/subscriptions/sub_${purchase.id}/cancel`, { token })).status).toBe(200);
    expect(await read(purchase)).toMatchObject({ state: "cancelled", amount: 1200 });
  });
});
