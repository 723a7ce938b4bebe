import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { paymentLink } from "../../../src/engine/payments/link-tokens";
import { monthly } from "../../support/prices";
import { call, numberOf, openShop, sandboxAt } from "../../support/shop";
import { locationOf, payOn, submit, takeQuietly, visit } from "../../support/web/hosted";

const link = async (shop, body) => (await shop.post("/api/payment-links", body)).paymentLink.url;

const methodsOf = (shop, customerId) => shop.all(`customers/${customerId}/payment-methods`);

const statusesOf = async (shop) => (await shop.all("payments")).map(({ status }) => status);

const openPage = async (url) => locationOf(await submit(url));

/** 25.00 is owed from 03-01, by a customer with no method. */
async function owing(details) {
  const shop = await sandboxAt("2027-03-01", details);
  const subscription = await shop.subscribe(await shop.price(monthly(2500)), { customer: { token: null } });
  const [invoice] = await shop.invoices();
  const ids = { customerId: subscription.customerId, invoiceId: invoice.id };
  return { shop, subscription, ...ids, url: await link(shop, ids) };
}

/** March is paid, and April's 25.00 was declined on 04-01, on a method that the subscription names. */
async function pastDue() {
  const shop = await sandboxAt("2027-03-01");
  const subscription = await shop.subscribe(await shop.price(monthly(2500)));
  const { customerId } = subscription;
  const declining = await shop.method(customerId, "decline");
  await shop.patch(`/api/subscriptions/${subscription.id}`, { paymentMethodId: declining.id });
  await shop.advance("2027-04-01");
  return { shop, subscription, customerId, invoiceId: (await shop.invoices())[1].id };
}

describe("a link that pays an invoice", () => {
  test("takes the money once, and keeps the method for the next renewal", async () => {
    const { shop, url } = await owing();
    expect((await visit(url)).text).toContain("Pay USD 25.00");
    const page = await openPage(url);
    expect((await visit(page)).text).toContain("Pay USD 25.00");
    expect((await payOn(page)).text).toContain("Your payment of USD 25.00 has been received");
    await payOn(page);
    expect((await submit(url)).text).toContain("Invoice 1 is paid");
    expect(await shop.taken()).toEqual([2500]);

    await shop.advance("2027-04-01");
    expect(await shop.taken()).toEqual([2500, 2500]);
  });

  test("changes nothing when a mail scanner fetches it", async () => {
    const { shop, url, customerId } = await owing();
    for (const address of [url, await link(shop, { customerId })]) {
      expect((await visit(address)).status).toBe(200);
      expect((await call("HEAD", new URL(address).pathname)).status).toBe(200);
    }
    expect(await shop.all("payments")).toEqual([]);
    for (const table of ["method_setups", "sandbox_transfers"]) {
      const rows = await env.DB.prepare(`select id from ${table} where merchant_id = ?`).bind(shop.id).all();
      expect(rows.results).toEqual([]);
    }
  });

  test("reuses the open page, which then leads to where the latest link wants", async () => {
    const { shop, url, customerId, invoiceId } = await owing();
    const pages = await Promise.all([openPage(url), openPage(url), openPage(url)]);
    const returnUrl = "https://shop.example/thanks?order=7";
    pages.push(await openPage(await link(shop, { customerId, invoiceId, returnUrl })));
    expect(new Set(pages).size).toBe(1);
    expect(await statusesOf(shop)).toEqual(["open"]);
    expect(locationOf(await payOn(pages[0]))).toBe(returnUrl);
  });

  test("opens a new page after a decline, and after the last has expired unnoticed", async () => {
    const { shop, url, subscription } = await owing();
    expect((await payOn(await openPage(url), "decline")).text).toContain("The card was declined");
    expect((await shop.read(subscription)).status).toBe("active");
    const expired = await openPage(url);
    await shop.sleepUntil("2027-03-03");
    expect((await submit(expired)).status).toBe(410);
    await payOn(await openPage(url));
    expect(await statusesOf(shop)).toEqual(["failed", "canceled", "succeeded"]);
    expect(await shop.taken()).toEqual([2500]);
  });

  test("starts no second payment while a slow one is under way", async () => {
    const { shop, url } = await owing();
    expect((await payOn(await openPage(url), "slow")).text).toContain("on its way");
    expect((await submit(url)).status).toBe(409);
    await shop.advance("2027-03-04");
    expect((await shop.invoices())[0].status).toBe("paid");
    expect(await shop.taken()).toEqual([2500]);
  });

  test("offers the way back to someone who left the page without paying", async () => {
    const page = await openPage((await owing()).url);
    const [, back] = /<a href="([^"]+)">Go back/.exec((await visit(page)).text);
    const { text } = await visit(back);
    expect(text).toContain("You have not paid yet");
    expect(text).toContain(page);
  });

  test("finds money that nobody announced, when the page expires", async () => {
    const { shop, url } = await owing();
    await takeQuietly(await openPage(url));
    await shop.advance("2027-03-02");
    expect((await shop.invoices())[0].status).toBe("paid");
  });
});

describe("a hosted page is the invoice's one unsettled payment", () => {
  const interruptions = {
    "an offline payment": ({ shop, invoiceId }) =>
      shop.post(`/api/invoices/${invoiceId}/pay`, { offline: true }),
    "a void": ({ shop, invoiceId }) => shop.post(`/api/invoices/${invoiceId}/void`),
    "an end": ({ shop, subscription }) => shop.act(subscription, "cancel", { when: "now" }),
    "a deletion": ({ shop, subscription }) => shop.delete(`/api/subscriptions/${subscription.id}`),
  };

  test.each(Object.keys(interruptions))(
    "%s expires it, and money that comes all the same is refunded",
    async (name) => {
      const debt = await owing();
      const { shop } = debt;
      const page = await openPage(debt.url);
      await interruptions[name](debt);
      expect((await submit(page)).status).toBe(410);
      const before = await shop.invoices();

      const back = await takeQuietly(page);
      expect((await visit(back)).text).toContain("USD 25.00 is being refunded");
      await visit(back);
      expect(await shop.all("sandbox/refunds")).toMatchObject([{ amountCents: 2500, status: "succeeded" }]);
      expect(await shop.invoices()).toEqual(before);
      expect(await methodsOf(shop, debt.customerId)).toEqual([]);
    },
  );

  test("a page that was paid on just before it was to be expired pays the invoice, and nothing else does", async () => {
    const debt = await owing();
    await takeQuietly(await openPage(debt.url));
    const reply = await debt.shop.request("POST", `/api/invoices/${debt.invoiceId}/pay`, { offline: true });
    expect(reply.status).toBe(409);
    expect(await debt.shop.all("payments")).toMatchObject([{ gateway: "sandbox", status: "succeeded" }]);
  });

  test("a scheduled retry expires it first", async () => {
    const { shop, customerId, invoiceId } = await pastDue();
    await shop.advance("2027-04-01T18:00:00Z");
    const page = await openPage(await link(shop, { customerId, invoiceId }));
    await shop.advance("2027-04-02");
    expect(await statusesOf(shop)).toEqual(["succeeded", "failed", "canceled", "failed"]);
    expect((await submit(page)).status).toBe(410);
  });

  test("a new method expires it, and is charged instead", async () => {
    const { shop, url, customerId } = await owing();
    const page = await openPage(url);
    await shop.method(customerId, "ok");
    expect(await statusesOf(shop)).toEqual(["canceled", "succeeded"]);
    expect((await submit(page)).status).toBe(410);
  });
});

describe("a link that adds a method", () => {
  test("saves it once, however many hear of it at the same time, and pays what is owed", async () => {
    const { shop, customerId } = await owing();
    const back = await takeQuietly(await openPage(await link(shop, { customerId })));
    const replies = await Promise.all(Array.from({ length: 8 }, () => visit(back)));
    replies.push(await visit(back));
    for (const { text } of replies) expect(text).toContain("Your payment method has been saved");
    expect(await methodsOf(shop, customerId)).toMatchObject([{ gateway: "sandbox", label: "Sandbox (ok)" }]);
    expect(await shop.taken()).toEqual([2500]);
  });

  test("saves nothing for someone who only comes back", async () => {
    const { shop, customerId } = await owing();
    const page = await openPage(await link(shop, { customerId }));
    const [, back] = /<a href="([^"]+)">Go back/.exec((await visit(page)).text);
    expect((await visit(back)).text).toContain("No payment method has been saved yet");
    expect(await methodsOf(shop, customerId)).toEqual([]);
  });

  test("switches the subscription that it was made for, which recovers at once", async () => {
    const { shop, subscription, customerId } = await pastDue();
    await payOn(await openPage(await link(shop, { customerId })));
    expect((await shop.read(subscription)).status).toBe("past_due");

    const returnUrl = "https://shop.example/account";
    const page = await openPage(await link(shop, { customerId, subscriptionId: subscription.id, returnUrl }));
    expect(locationOf(await payOn(page))).toBe(returnUrl);
    const methods = await methodsOf(shop, customerId);
    expect(await shop.read(subscription)).toMatchObject({
      status: "active",
      paymentMethodId: methods.at(-1).id,
    });
    expect(await shop.taken()).toEqual([2500, 2500]);

    await shop.patch(`/api/subscriptions/${subscription.id}`, { paymentMethodId: methods[0].id });
    await payOn(page);
    expect((await shop.read(subscription)).paymentMethodId).toBe(methods[0].id);
  });
});

describe("the sandbox's page", () => {
  test("pays with ok on an empty post, without the customer going back", async () => {
    const { shop, url } = await owing();
    const page = await openPage(url);
    expect((await submit(page, { token: "gold_card" })).status).toBe(400);
    expect((await call("POST", new URL(page).pathname)).status).toBe(303);
    expect((await shop.invoices())[0].status).toBe("paid");
    expect((await visit("/sandbox/pay/unknown")).status).toBe(404);
  });

  test("shows the merchant's name as text, and lets its form lead to another site", async () => {
    const { url } = await owing({ name: "<b>Tea & Co</b>" });
    for (const { text, headers } of [await visit(url), await visit(await openPage(url))]) {
      expect(text).toContain("&lt;b&gt;Tea &amp; Co&lt;/b&gt;");
      expect(headers.get("content-security-policy")).toContain("form-action 'self' https: http:");
    }
  });
});

describe("making a link", () => {
  test("refuses what it could not lead to, and names the field", async () => {
    const { shop, customerId, invoiceId, subscription } = await owing();
    const stranger = (await shop.customer()).id;
    const cases = [
      [{}, 400, "customerId"],
      [{ customerId: (await owing()).customerId }, 404, "customerId"],
      [{ customerId: stranger, invoiceId }, 404, "invoiceId"],
      [{ customerId: stranger, subscriptionId: subscription.id }, 404, "subscriptionId"],
      [{ customerId, invoiceId, subscriptionId: subscription.id }, 400, "subscriptionId"],
      [{ customerId, gateway: "offline" }, 400, "gateway"],
      [{ customerId, gateway: "stripe" }, 400, "gateway"],
      [{ customerId, returnUrl: "javascript:void(0)" }, 400, "returnUrl"],
      [{ customerId, returnUrl: "/thanks" }, 400, "returnUrl"],
      [{ customerId, expiresIn: 0 }, 400, "expiresIn"],
    ];
    for (const [body, status, field] of cases) {
      const reply = await shop.request("POST", "/api/payment-links", body);
      expect([reply.status, reply.body.details[0].field], JSON.stringify(body)).toEqual([status, field]);
    }
    await shop.post(`/api/invoices/${invoiceId}/void`);
    expect((await shop.request("POST", "/api/payment-links", { customerId, invoiceId })).status).toBe(409);
    const asCustomer = { token: await shop.token({ customerId }), body: { customerId } };
    expect((await call("POST", "/api/payment-links", asCustomer)).status).toBe(403);
  });

  test("needs a live merchant to have connected a gateway", async () => {
    const shop = await openShop({ mode: "live" });
    const { id: customerId } = await shop.customer({ token: null });
    const { status, body } = await shop.request("POST", "/api/payment-links", { customerId });
    expect([status, body.code]).toEqual([400, "gateway_not_connected"]);
  });

  test("a link that has expired, or is signed for something else, is gone", async () => {
    const { shop, customerId, url } = await owing();
    const claims = { merchantId: shop.id, customerId: numberOf(customerId) };
    const origin = "https://billing.test";
    const links = [
      await paymentLink(env, origin, { ...claims, expiresIn: -1 }),
      await paymentLink({ TOKEN_SECRET: "another deployment" }, origin, claims),
      `/pay/${await shop.token({ customerId })}`,
    ];
    for (const each of links) expect((await submit(each)).status).toBe(410);
    expect((await visit(url.replace("/pay/", "/pay/return/"))).status).toBe(410);
  });
});
