// What a customer is asked for, and can do, when a provider will not take their money.
import { describe, expect, test } from "vitest";
import { monthly } from "../../support/prices";
import { emailTypes, openLink, paying, statusOf, violationsOf } from "../../support/provider-stories";
import { connected, PROVIDERS } from "../../support/providers";
import { submit } from "../../support/web/hosted";
import { formOn, portalFor } from "../../support/web/pages";

const lastEmail = async (shop, type) => (await shop.all("sandbox/emails", { type })).at(-1).text;

describe.concurrent.each(PROVIDERS)("with %s", (type) => {
  test("a customer's add-on is undone at once if its charge is turned away", async () => {
    const { at, shop, account, subscription } = await paying(type);
    const addOn = await shop.price(monthly(900), { currency: "EUR" });
    const tab = await portalFor(shop, subscription.customerId, { addOnPriceIds: [addOn.id] });
    await account.switchOffCards();
    const page = await tab.open(`/portal/subscriptions/${subscription.id}/add-ons/${addOn.id}`);
    expect((await tab.submit(formOn(page, "Add "))).words).toMatch(
      /has not been added.*nothing has been charged/,
    );
    await account.switchOffCards(false);
    await shop.advance("2027-03-03");
    expect(await at.statuses("invoices")).toEqual(["paid", "void"]);
    expect([await at.taken(), await emailTypes(shop), await violationsOf(shop)]).toEqual([
      [6400],
      ["receipt"],
      [],
    ]);
  });

  test("a link for an amount over every limit gives the merchant's bank details", async () => {
    const at = await connected(type);
    const { shop } = at;
    await shop.patch("/api/merchant", { invoiceDetails: { footer: "IBAN NL02 ABNA 0123 4567 89" } });
    const { customerId } = await at.subscribe(150_000_000);
    const [{ id: invoiceId }] = await shop.invoices();
    const { paymentLink } = await shop.post("/api/payment-links", { customerId, invoiceId });
    expect(await submit(paymentLink.url)).toMatchObject({
      status: 409,
      text: expect.stringContaining("IBAN NL02"),
    });
  });
});

describe.concurrent("with Mollie", () => {
  test("an amount that is too large for a mandate is paid on a page that keeps no method", async () => {
    const at = await connected("mollie");
    const { shop, account } = at;
    const { customerId } = await at.subscribe(1_500_000);
    const [{ id: invoiceId }] = await shop.invoices();
    await account.pay(await openLink(shop, { customerId, invoiceId }));
    await at.deliver();
    expect([await at.statuses("invoices"), await violationsOf(shop)]).toEqual([["paid"], []]);
  });

  test.each([
    [422, "No suitable payment methods found.", undefined, "pending", "open"],
    [422, "The recurring payment method is inactive.", undefined, "pending", "open"],
    [422, "The amount is lower than the minimum", undefined, "canceled", "paid"],
    [422, "The amount must be between the minimum and the maximum", "amount", "canceled", "open"],
    [404, "No customer exists with token cst_x.", undefined, "canceled", "open"],
  ])("the refusal %i %s is no decline", async (status, detail, field, payment, invoice) => {
    const { at, shop, account, subscription } = await paying("mollie");
    await account.fail("charge", { status, body: { status, title: "Refused", detail, field } });
    await shop.advance("2027-04-01");
    expect([
      await at.statuses("payments"),
      await at.statuses("invoices"),
      await statusOf(shop, subscription),
    ]).toEqual([["succeeded", payment], ["paid", invoice], "active"]);
  });
});

describe.concurrent("with Stripe", () => {
  /** March's 0.30 was too small to charge, and is waiting for April's invoice. */
  async function carrying() {
    const at = await connected("stripe");
    return { at, ...at, subscription: await at.subscribe(30) };
  }

  test("a charge waits while the platform's key has expired", async () => {
    const { at, shop, account } = await paying("stripe");
    const error = { type: "invalid_request_error", code: "platform_api_key_expired", message: "Expired" };
    await account.fail("charge", { status: 400, body: { error } });
    await shop.advance("2027-04-01");
    expect(await at.statuses("payments")).toEqual(["succeeded", "pending"]);
  });

  test("a remainder is announced with the renewal, and is carried on if it is refunded in the dashboard", async () => {
    const { at, shop, account, subscription } = await carrying();
    await shop.advance("2027-04-01");
    expect(await lastEmail(shop, "renewal_upcoming")).toContain("EUR 0.30 from earlier invoices");
    await account.refundInDashboard(60);
    await account.settleRefunds();
    await at.deliver();
    expect(await at.statuses("invoices")).toEqual(["paid", "paid"]);
    await shop.advance("2027-05-01");
    expect([await at.taken(), await statusOf(shop, subscription), await violationsOf(shop)]).toEqual([
      [60, 60],
      "active",
      [],
    ]);
  });

  test("a remainder is carried on when the rest of its invoice is credited, and ends nothing", async () => {
    const { at, shop, subscription } = await carrying();
    await at.method(subscription.customerId, "lost_card");
    await shop.advance("2027-04-01");
    const [, { id: invoiceId }] = await shop.invoices();
    await shop.post("/api/credit-notes", { invoiceId, amountCents: 10 });
    await shop.advance("2027-04-02");
    expect(await lastEmail(shop, "payment_reminder")).toContain(
      "Already credited or paid: EUR -0.10\nLeft to pay: EUR 0.50",
    );
    await shop.post("/api/credit-notes", { invoiceId, amountCents: 20 });
    await shop.advance("2027-04-20");
    expect((await shop.invoices())[1]).toMatchObject({ status: "paid", carriedOutCents: 30 });
    expect([await statusOf(shop, subscription), await violationsOf(shop)]).toEqual(["active", []]);
  });

  test("a debit that fails after a prorated end is asked for only as far as it is owed", async () => {
    const { at, shop, account, subscription } = await paying("stripe");
    await at.method(subscription.customerId, "slow");
    await shop.advance("2027-04-04");
    await shop.post(`/api/subscriptions/${subscription.id}/cancel`, { when: "now", prorate: true });
    await account.settle("no_funds");
    await at.deliver();
    expect(await lastEmail(shop, "payment_failed")).toContain("Only EUR 6.40 is left to pay.");
  });

  test("a card that pays for two subscriptions gets one email before it expires", async () => {
    const { at, shop, account, subscription } = await paying("stripe");
    const { customerId, token } = subscription;
    await shop.subscribe(await shop.price(monthly(1000), { currency: "EUR" }), {
      customerId,
      allowMultiple: true,
    });
    await account.reissueCard(token, 2027, 4);
    await at.deliver();
    await shop.advance("2027-04-05");
    expect(await shop.all("events", { type: "payment_method.expiring" })).toHaveLength(2);
    expect(await shop.all("sandbox/emails", { type: "card_expiring" })).toHaveLength(1);
  });
});
