// What follows from the replies that the providers' documentation shows.
import { describe, expect, test } from "vitest";
import { monthly } from "../../support/prices";
import {
  emailTypes,
  failures,
  methodsOf,
  openLink,
  owing,
  paying,
  statusOf,
  sweepAll,
  violationsOf,
} from "../../support/provider-stories";
import { connected, PROVIDERS } from "../../support/providers";
import { locationOf, submit, visit } from "../../support/web/hosted";

const eventsOf = (shop, type) => shop.all("events", { type });
const newest = async (shop, list) => (await shop.all(list)).at(-1);

/** April's 64.00 has been turned away, because the merchant has switched cards off. */
async function waiting(type) {
  const story = await paying(type);
  await story.account.switchOffCards();
  await story.shop.advance("2027-04-01");
  return {
    ...story,
    payment: await newest(story.shop, "payments"),
    invoice: await newest(story.shop, "invoices"),
  };
}

/** The fault is mended, and a day passes, so that Stripe forgets the error under the payment's key. */
async function mend({ shop, account }, to = "2027-04-03") {
  await Promise.all([account.switchOffCards(false), account.age(25)]);
  await shop.advance(to);
}

describe.concurrent.each(PROVIDERS)("with %s", (type) => {
  test("a charge on a mandate that has ended fails for good, and a new card pays", async () => {
    const { at, shop, account, subscription } = await paying(type);
    await account.setMandate(subscription.token, "inactive");
    await shop.advance("2027-04-05");
    expect(await at.statuses("payments")).toEqual(["succeeded", "failed"]);
    if (type === "stripe") expect((await account.intents()).at(-1).status).toBe("canceled");
    const { text } = (await shop.all("sandbox/emails", { type: "payment_failed" }))[0];
    expect(text).not.toMatch(/mandate|req_/);
    await at.method(subscription.customerId, "ok");
    expect([await at.taken(), await violationsOf(shop)]).toEqual([[6400, 6400], []]);
  });

  test("a refusal that no table lists is final for its invoice, and does not block the method", async () => {
    const { at, shop, account, subscription } = await paying(type);
    await shop.patch("/api/merchant", { keepUnpaidSubscriptions: true });
    await account.fail(
      "charge",
      {
        stripe: { status: 400, body: { error: { type: "invalid_request_error", message: "Something new" } } },
        mollie: {
          status: 422,
          body: { status: 422, title: "Unprocessable Entity", detail: "Something new" },
        },
      }[type],
    );
    await shop.advance("2027-05-01");
    expect(await shop.all("payments")).toMatchObject([
      {},
      { status: "failed", message: "Something new" },
      { status: "succeeded" },
    ]);
    expect(await methodsOf(shop, subscription.customerId)).toMatchObject([{ blocked: false }]);
    expect(await at.statuses("invoices")).toEqual(["paid", "uncollectible", "paid"]);
  });

  describe("a charge that waits on a fault of the account", () => {
    test("duns nobody, is reported after an hour, and goes through once that is mended", async () => {
      const story = await waiting(type);
      const { at, shop, subscription, payment } = story;
      await shop.advance("2027-04-01T00:59:00Z");
      expect(await eventsOf(shop, "payment.stalled")).toEqual([]);
      for (const to of ["2027-04-01T01:00:00Z", "2027-04-20"]) await shop.advance(to);
      expect(await eventsOf(shop, "payment.stalled")).toMatchObject([{ data: { paymentId: payment.id } }]);
      expect(await violationsOf(shop)).toMatchObject([{ check: "stuck_payment", record: payment.id }]);
      expect([await statusOf(shop, subscription), await failures(shop)]).toEqual(["active", []]);
      await mend(story, "2027-04-21");
      expect([await at.taken(), await violationsOf(shop)]).toEqual([[6400, 6400], []]);
    });

    test.each([
      [
        "its invoice is credited",
        ({ shop, invoice }) => shop.post("/api/credit-notes", { invoiceId: invoice.id }),
        [],
      ],
      [
        "part of it is credited",
        ({ shop, invoice }) => shop.post("/api/credit-notes", { invoiceId: invoice.id, amountCents: 400 }),
        [6000],
      ],
      ["it is voided", ({ shop, invoice }) => shop.post(`/api/invoices/${invoice.id}/void`), []],
      [
        "it is paid offline",
        ({ shop, invoice }) => shop.post(`/api/invoices/${invoice.id}/pay`, { offline: true }),
        [],
      ],
      [
        "the subscription is ended",
        ({ shop, subscription }) => shop.act(subscription, "cancel", { when: "now" }),
        [],
      ],
      ["the merchant cancels it", ({ shop, payment }) => shop.post(`/api/payments/${payment.id}/cancel`), []],
      ["the method changes", ({ at, subscription }) => at.method(subscription.customerId, "ok"), [6400]],
      [
        "it is paid by a link",
        async ({ at, shop, account, invoice: { id, customerId } }) => {
          await account.pay(await openLink(shop, { customerId, invoiceId: id }));
          await at.deliver();
        },
        [6400],
      ],
    ])("is dropped when %s", async (_, act, taken) => {
      const story = await waiting(type);
      await act(story);
      await mend(story);
      expect((await story.shop.get(`/api/payments/${story.payment.id}`)).payment.status).toBe("canceled");
      expect([await story.at.taken(), await violationsOf(story.shop)]).toEqual([[6400, ...taken], []]);
    });
  });

  test("a payment that the provider may have taken is canceled only by force, and its money still counts", async () => {
    const { at, shop, account, subscription, payment: paid } = await paying(type);
    await at.method(subscription.customerId, "slow");
    await shop.advance("2027-04-01");
    const cancel = ({ id }, body = {}) => shop.request("POST", `/api/payments/${id}/cancel`, body);
    const payment = await newest(shop, "payments");
    expect([await cancel(payment), await cancel(paid)]).toMatchObject([
      { status: 409, body: { reason: "payment_may_be_taken" } },
      { status: 409, body: { reason: "payment_settled" } },
    ]);
    expect((await cancel(payment, { force: true })).body.payment.status).toBe("canceled");
    await shop.advance("2027-04-03");
    await account.settle();
    await shop.advance("2027-04-05");
    expect([await at.statuses("invoices"), await at.taken()]).toEqual([
      ["paid", "paid"],
      [6400, 6400],
    ]);
  });

  test("a debit is retried twice at most, and its customer is then reminded", async () => {
    const { at, shop, account, subscription } = await paying(type);
    await at.method(subscription.customerId, "slow");
    for (const day of ["01", "02", "04", "08", "15"]) {
      await shop.advance(`2027-04-${day}`);
      await account.settle("no_funds");
      await at.deliver();
    }
    expect(await at.statuses("payments")).toEqual(["succeeded", "failed", "failed", "failed"]);
    expect((await emailTypes(shop)).slice(-3)).toEqual([
      "payment_reminder",
      "payment_reminder",
      "subscription_ended",
    ]);
  });

  test("an amount under the minimum is carried to the next invoice", async () => {
    const at = await connected(type);
    const cents = { stripe: 20, mollie: 6 }[type];
    const subscription = await at.subscribe(cents, "ok", "GBP");
    expect(subscription.status).toBe("active");
    const { customer } = await at.shop.get(`/api/customers/${subscription.customerId}`);
    expect([customer.balances, customer.carriedForward]).toEqual([{}, { GBP: cents }]);
    expect(await violationsOf(at.shop)).toEqual([]);
    await at.shop.advance("2027-04-01");
    expect(await at.shop.invoices()).toMatchObject([
      { status: "paid", totalCents: cents, carriedOutCents: cents },
      { status: "paid", totalCents: cents, carriedInCents: cents },
    ]);
    expect([await at.taken(), await violationsOf(at.shop)]).toEqual([[2 * cents], []]);
  });

  test("the customer is asked for an amount over the maximum, and the merchant is told", async () => {
    const at = await connected(type);
    const amountCents = { stripe: 100_000_000, mollie: 1_000_001 }[type];
    const subscription = await at.subscribe(amountCents);
    const { shop } = at;
    expect(subscription.status).toBe("active");
    await shop.advance("2027-03-30");
    expect(await eventsOf(shop, "payment.rejected")).toMatchObject([{ data: { amountCents } }]);
    expect(await emailTypes(shop)).toEqual([
      "payment_requested",
      ...Array(4).fill("payment_reminder"),
      "subscription_ended",
    ]);
    expect(await at.statuses("payments")).toEqual(["canceled"]);
    const { id } = await newest(shop, "invoices");
    expect(await shop.request("POST", `/api/invoices/${id}/pay`, {})).toMatchObject({
      status: 400,
      body: { code: "gateway_refused" },
    });
  });

  test("each charge names its invoice", async () => {
    const { shop, account } = await paying(type);
    await shop.advance("2027-04-01");
    expect((await account.calls("charge")).map(({ params }) => params)).toMatchObject(
      ["1", "2"].map((number) => ({
        description: `Invoice ${number}`,
        metadata: { perennial_invoice_number: number },
      })),
    );
  });

  test("removing a method detaches it, unless another record has it, and the sweep makes up for an outage", async () => {
    const at = await connected(type);
    const { shop, account } = at;
    const { customerId, payer, token } = await at.customer();
    const path = `/api/customers/${customerId}/payment-methods`;
    await shop.post(path, { gateway: type, token: `${payer}/${token}` });
    const [first, second] = await methodsOf(shop, customerId);
    expect(first).toMatchObject({ type: "card", expiresAt: "2035-01-01T00:00:00Z" });
    await shop.delete(`${path}/${first.id}`);
    await account.fail("detach", "request_lost");
    await shop.delete(`${path}/${second.id}`);
    expect(await account.isUsable(token)).toBe(true);
    await sweepAll(shop);
    expect(await account.isUsable(token)).toBe(false);

    const other = await at.method(customerId, "ok");
    await shop.delete(`${path}/${(await methodsOf(shop, customerId))[0].id}`);
    expect(await account.isUsable(other.token)).toBe(false);
  });
});

describe.concurrent("with Stripe alone", () => {
  test("KWD 7.004 a month is charged in steps of 0.010, and refunded in them", async () => {
    const at = await connected("stripe");
    await at.subscribe(7004, "ok", "KWD");
    await at.shop.advance("2027-05-01");
    expect(await at.taken()).toEqual([7000, 7000, 7010]);
    expect(await at.statuses("invoices")).toEqual(["paid", "paid", "paid"]);
    const path = `/api/payments/${(await newest(at.shop, "payments")).id}/refund`;
    expect((await at.shop.request("POST", path, { amountCents: 1234 })).body.details).toMatchObject([
      { field: "amountCents" },
    ]);
    expect((await at.shop.post(path)).refund.amountCents).toBe(7000);
    expect(await violationsOf(at.shop)).toEqual([]);
  });

  test("two subscriptions that renew together take a carried amount over once", async () => {
    const at = await connected("stripe");
    const { customerId } = await at.subscribe(7004, "ok", "KWD");
    await at.shop.subscribe(await at.shop.price(monthly(1003), { currency: "KWD" }), {
      customerId,
      allowMultiple: true,
    });
    await at.shop.advance("2027-04-01");
    // 7.004, then 1.003 and 0.004; in April 7.004 and 0.007, then 1.003.
    expect([await at.taken(), await violationsOf(at.shop)]).toEqual([
      expect.arrayContaining([7000, 1000, 7010]),
      [],
    ]);
    expect((await at.shop.get(`/api/customers/${customerId}`)).customer.carriedForward).toEqual({ KWD: 4 });
  });

  test("a decline is shown in Stripe's own words, and a hard code counts behind a soft one", async () => {
    const at = await connected("stripe");
    const price = await at.shop.price(monthly(900), { currency: "EUR" });
    const { customerId } = await at.customer("restricted");
    expect((await at.shop.trySubscribe(price, { customerId })).body.error).toBe(
      "The payment method is restricted.",
    );
    expect(await methodsOf(at.shop, customerId)).toMatchObject([{ blocked: true }]);
    expect((await at.shop.trySubscribe(price, { customerId })).status).toBe(402);
    expect(await at.account.calls("charge")).toHaveLength(1);
  });

  test("a customer is told before their card expires, unless its issuer has replaced it", async () => {
    const { at, shop, account, subscription } = await paying("stripe");
    const reissue = async (month) => {
      await account.reissueCard(subscription.token, 2027, month);
      await at.deliver();
    };
    await reissue(4);
    await shop.advance("2027-03-20");
    await reissue(5);
    await shop.advance("2027-05-31");
    expect(await shop.all("sandbox/emails", { type: "card_expiring" })).toMatchObject([
      {
        createdAt: "2027-05-02T00:00:00Z",
        text: expect.stringMatching(
          /Visa ending in 0005 .* valid until 31 May 2027.*Add a payment method: /s,
        ),
      },
    ]);
  });

  test("a method that is detached at Stripe is removed, and a mandate that ends blocks its method until it returns", async () => {
    const at = await connected("stripe");
    const { customerId, token } = await at.customer("slow");
    const blocked = async () => {
      await at.deliver();
      return (await methodsOf(at.shop, customerId)).map((method) => method.blocked);
    };
    await at.account.setMandate(token, "inactive");
    expect(await blocked()).toEqual([true]);
    await at.account.setMandate(token, "active");
    expect(await blocked()).toEqual([false]);
    await at.account.revokeMethod(token);
    expect(await blocked()).toEqual([]);
  });
});

describe.concurrent("with Mollie alone", () => {
  test("a pending mandate is not charged until it is valid", async () => {
    const at = await connected("mollie");
    const subscription = await at.subscribe(3000, "pending");
    await at.shop.advance("2027-03-04");
    expect([await at.account.calls("charge"), await failures(at.shop)]).toEqual([[], []]);
    expect([await eventsOf(at.shop, "payment.stalled"), await violationsOf(at.shop)]).toEqual([[], []]);
    await at.account.setMandate(subscription.token, "active");
    await at.shop.advance("2027-03-05");
    await at.account.settle();
    await at.deliver();
    expect([await at.taken(), await statusOf(at.shop, subscription)]).toEqual([[3000], "active"]);
  });

  test("a bank account is saved by paying a cent, which is taken off what is owed", async () => {
    const { at, shop, account, customerId } = await owing("mollie");
    const { url } = (await shop.post("/api/payment-links", { customerId })).paymentLink;
    expect((await visit(url)).text).toContain("iDEAL or Bancontact");
    await account.pay(locationOf(await submit(`${url}?method=bank`)), "ideal");
    await at.deliver();
    await account.settle();
    await at.deliver();
    expect(await methodsOf(shop, customerId)).toMatchObject([{ type: "bank_debit" }]);
    expect([await at.taken(), await violationsOf(shop)]).toEqual([[1, 2499], []]);
  });
});
