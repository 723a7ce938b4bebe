import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { runJob } from "../../../src/engine/run/consumer";
import { monthly } from "../../support/prices";
import { failures, methodsOf, openLink, owing, paying, statusOf } from "../../support/provider-stories";
import { connected, newKey, openAccount, PROVIDERS } from "../../support/providers";
import { numberOf, openShop } from "../../support/shop";
import { locationOf, submit, visit } from "../../support/web/hosted";

describe.concurrent.each(PROVIDERS)("with %s", (type) => {
  describe("a renewal is taken exactly once", () => {
    // Mollie's client tries a 5xx three times by itself, so the longer runs are what outlast it.
    test.each([
      ["the reply is lost, twice", ["reply_lost", "reply_lost"]],
      ["the request is lost, twice", ["request_lost", "request_lost"]],
      ["it fails with 500 after taking the money", ["500_after", "500_after", "500_after"]],
      ["it answers 429", ["429"]],
      ["it answers 429 for longer than a run waits", ["429", "429", "429", "429"]],
      ["it is down", Array(10).fill("503")],
      ["a lost reply is followed by 429s", ["reply_lost", "429", "429", "429"]],
    ])("when %s", async (_, faults) => {
      const { at, shop, account, subscription } = await paying(type);
      await account.fail("charge", ...faults);
      await shop.advance("2027-04-01");
      for (const minute of [1, 2, 3]) await shop.advance(`2027-04-01T00:0${minute}:00Z`);
      expect(await at.taken()).toEqual([6400, 6400]);
      expect(await at.statuses("invoices")).toEqual(["paid", "paid"]);
      expect(await statusOf(shop, subscription)).toBe("active");
      expect(await failures(shop)).toEqual([]);
    });

    test.each([
      ["was taken", "reply_lost", 0],
      ["never arrived", "request_lost", 1],
      ["broke before it was taken", "500_before", 1],
    ])("when it %s, and is settled only after the key is forgotten", async (_, fault, resends) => {
      const { at, shop, account } = await paying(type);
      await account.fail("charge", fault, ...Array(50).fill("request_lost"));
      await account.fail("search", ...Array(50).fill("request_lost"));
      await shop.advance("2027-04-01");
      expect(await at.statuses("payments")).toEqual(["succeeded", "unknown"]);

      await shop.sleepUntil("2027-04-02T01:00:00Z");
      await Promise.all([account.age(25), account.fail("charge"), account.fail("search")]);
      const { length: sent } = await account.calls("charge");
      await shop.advance("2027-04-02T01:01:00Z");
      expect(await account.calls("charge")).toHaveLength(sent + resends);
      expect(await at.taken()).toEqual([6400, 6400]);
      expect(await at.statuses("payments")).toEqual(["succeeded", "succeeded"]);
    });

    test("when the customer is deleted at the provider while the outcome is unknown", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await account.fail("charge", "reply_lost", "429", "429", "429");
      await account.fail("search", ...Array(50).fill("request_lost"));
      await shop.advance("2027-04-01");
      await shop.sleepUntil("2027-04-03");
      await Promise.all([
        account.age(48),
        account.fail("search"),
        account.deleteCustomer(subscription.payer),
      ]);
      await shop.advance("2027-04-04");
      expect(await at.statuses("payments")).toEqual(["succeeded", "succeeded"]);
      expect(await at.taken()).toEqual([6400, 6400]);
    });

    test("when the key is revoked: it waits, says why, and goes through with a new key", async () => {
      const { at, shop, account, gateway, subscription } = await paying(type);
      await account.revokeKey(account.key);
      await shop.advance("2027-04-20");
      const waiting = (await shop.all("payments")).at(-1);
      expect(waiting).toMatchObject({
        status: "pending",
        message: expect.stringContaining("rejected the credentials"),
      });
      expect(await statusOf(shop, subscription)).toBe("active");

      const apiKey = newKey(type);
      await account.addKey(apiKey);
      await shop.patch(`/api/gateways/${gateway.id}`, { apiKey });
      await shop.advance("2027-04-21");
      expect(await at.taken()).toEqual([6400, 6400]);
      expect(await failures(shop)).toEqual([]);
    });
  });

  describe("a charge", () => {
    test("that is declined at the start answers 402 with the provider's reason", async () => {
      const at = await connected(type);
      const { customerId } = await at.customer("decline");
      const reply = await at.shop.trySubscribe(await at.shop.price(monthly(900), { currency: "EUR" }), {
        customerId,
      });
      expect(reply).toMatchObject({
        status: 402,
        body: { error: expect.stringContaining("insufficient funds") },
      });
      expect(await at.taken()).toEqual([]);
    });

    test.each([
      ["decline", 3],
      ["lost_card", 1],
      ["authenticate", 1],
    ])(
      "that meets %s is tried %i times by the third day, and a new method at once",
      async (behaviour, tries) => {
        const { at, shop, account, subscription } = await paying(type);
        await at.method(subscription.customerId, behaviour);
        await shop.advance("2027-04-04");
        expect(await account.calls("charge")).toHaveLength(1 + tries);
        expect(await statusOf(shop, subscription)).toBe("past_due");
        await at.method(subscription.customerId, "ok");
        expect(await at.taken()).toEqual([6400, 6400]);
        expect(await statusOf(shop, subscription)).toBe("active");
      },
    );

    test("on a method that was revoked at the provider is a hard decline", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await account.revokeMethod(subscription.token);
      await shop.advance("2027-04-04");
      expect(await at.statuses("payments")).toEqual(["succeeded", "failed"]);
    });

    test("is sent in the provider's own units", async () => {
      const at = await connected(type);
      await at.subscribe(500, "ok", "JPY");
      await at.subscribe(700, "ok", "ISK");
      await at.subscribe(1005, "ok", "USD");
      const sent = (await at.account.calls("charge")).map(({ params: { amount } }) => amount.value ?? amount);
      expect(sent).toEqual({ stripe: ["500", "70000", "1005"], mollie: ["500", "700", "10.05"] }[type]);
    });

    test("goes through on a method that was stored without its payer", async () => {
      const at = await connected(type);
      const customer = await at.shop.customer({ token: null });
      const { token } = await at.account.method("ok", { email: customer.email.toUpperCase() });
      const { paymentMethod } = await at.shop.post(`/api/customers/${customer.id}/payment-methods`, {
        gateway: type,
        token,
      });
      expect(paymentMethod.label).toBe("Visa ending in 4242");
      await env.DB.prepare("update payment_methods set payer = null where id = ?")
        .bind(numberOf(paymentMethod.id))
        .run();
      await at.shop.subscribe(await at.shop.price(monthly(800), { currency: "EUR" }), {
        customerId: customer.id,
      });
      await at.shop.advance("2027-04-01");
      expect(await at.taken()).toEqual([800, 800]);
      // Once when it was added, and once for both charges.
      expect(await at.account.calls("method")).toHaveLength(2);
    });

    test("that is processing is settled by asking, if no webhook comes", async () => {
      const at = await connected(type);
      const subscription = await at.subscribe(3000, "slow");
      await at.shop.advance("2027-03-01T00:05:00Z");
      expect(await at.statuses("payments")).toEqual(["processing"]);
      await at.account.settle();
      await at.shop.advance("2027-03-01T00:10:00Z");
      expect(await statusOf(at.shop, subscription)).toBe("active");
      expect(await at.taken()).toEqual([3000]);
    });
  });

  describe("webhooks", () => {
    test("settle a debit, and may be late, repeated and out of order", async () => {
      const at = await connected(type);
      await at.subscribe(3000, "slow");
      await at.account.settle();
      const webhooks = (await at.account.webhooks()).reverse();
      await Promise.all([at.deliver(webhooks), at.deliver(webhooks)]);
      expect(await at.statuses("invoices")).toEqual(["paid"]);
      expect(await at.shop.all("events", { type: "invoice.paid" })).toHaveLength(1);
      expect(await at.taken()).toEqual([3000]);
    });

    test("tell of a debit that fails days later", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await at.method(subscription.customerId, "slow");
      await shop.advance("2027-04-01");
      await shop.sleepUntil("2027-04-04");
      await account.settle("decline");
      await at.deliver();
      expect(await at.statuses("payments")).toEqual(["succeeded", "failed"]);
      expect(await statusOf(shop, subscription)).toBe("past_due");
    });

    test("reopen an invoice for a chargeback, and pay it again when that is reversed", async () => {
      const { at, shop, account, subscription } = await paying(type);
      await account.chargeBack(2400);
      const opened = await account.webhooks();
      await at.deliver([...opened, ...opened]);
      expect(await shop.invoices()).toMatchObject([{ status: "open", amountDueCents: 2400 }]);
      expect(await statusOf(shop, subscription)).toBe("past_due");

      await account.reverseChargeback();
      await at.deliver([...(await account.webhooks()), ...opened]);
      expect(await shop.invoices()).toMatchObject([{ status: "paid", amountDueCents: 0 }]);
      expect(await statusOf(shop, subscription)).toBe("active");
      expect(await at.taken()).toEqual([6400]);
    });

    test("about another merchant's payment change nothing, also in a shared account", async () => {
      const at = await connected(type);
      const neighbour = await connected(type, { account: at.account });
      const stranger = await connected(type);
      await at.subscribe(3000, "slow");
      await at.account.settle();
      const webhooks = await at.account.webhooks();
      await neighbour.deliver(webhooks);
      for (const webhook of webhooks)
        expect((await stranger.post(webhook)).status).toBe({ stripe: 400, mollie: 200 }[type]);
      expect(await at.statuses("payments")).toEqual(["processing"]);
    });

    test("that overtake the reply to a charge are put off, and acted on afterwards", async () => {
      const at = await connected(type);
      await at.subscribe(3000, "slow");
      const [{ id }] = await at.shop.all("payments");
      const show = (status) =>
        env.DB.prepare("update payments set status = ? where id = ? returning keyed_at")
          .bind(status, numberOf(id))
          .first("keyed_at");
      const keyedAt = await show("pending");
      await at.account.settle();
      await at.deliver();
      expect(await at.statuses("payments")).toEqual(["pending"]);
      await show("processing");
      await runJob(env, {
        type: "notice",
        merchantId: at.shop.id,
        notice: { kind: "payment", id: numberOf(id), keyedAt },
      });
      expect(await at.statuses("payments")).toEqual(["succeeded"]);
      expect(await at.taken()).toEqual([3000]);
    });
  });

  describe("a refund", () => {
    test.each([
      ["the reply is lost, twice", ["reply_lost", "reply_lost"]],
      ["it fails with 500 after making it", ["500_after", "500_after", "500_after"]],
      ["it answers 429", ["429"]],
    ])("is made once when %s", async (_, faults) => {
      const { at, shop, account, payment } = await paying(type);
      await account.fail("refund", ...faults);
      await shop.post(`/api/payments/${payment.id}/refund`, { amountCents: 1400 });
      expect(await at.statuses("refunds")).toEqual(["processing"]);
      await account.settleRefunds();
      await at.deliver();
      expect(await shop.all("credit-notes")).toMatchObject([{ totalCents: 1400 }]);
      expect((await account.books()).refunded).toEqual([1400]);
    });

    test("that fails after it had succeeded goes to the customer's balance", async () => {
      const { at, shop, account, payment, subscription } = await paying(type);
      await shop.post(`/api/payments/${payment.id}/refund`, { amountCents: 1400 });
      for (const succeeds of [true, false]) {
        await account.settleRefunds(succeeds);
        await at.deliver();
      }
      expect(await at.statuses("refunds")).toEqual(["failed"]);
      expect(await shop.balance(subscription, "EUR")).toBe(1400);
    });

    test("that the provider turns down fails, and is not asked about for ever", async () => {
      const { at, shop, account, payment } = await paying(type);
      await account.chargeBack(6400);
      const { refund } = await shop.post(`/api/payments/${payment.id}/refund`);
      expect(refund.status).toBe("failed");
      await at.deliver();
      const { length: asked } = await account.calls("refunds");
      await shop.advance("2027-03-02");
      expect(await account.calls("refunds")).toHaveLength(asked);
      expect((await account.books()).refunded).toEqual([]);
    });
  });

  describe("a payment link", () => {
    test("pays an invoice, and the method is charged at the renewal", async () => {
      const { at, shop, account, customerId, invoiceId } = await owing(type);
      await account.fail("page", "reply_lost");
      const page = await openLink(shop, { customerId, invoiceId });
      expect(await openLink(shop, { customerId, invoiceId })).toBe(page);
      const back = await account.pay(page);
      const [returned] = await Promise.all([visit(back), at.deliver()]);
      expect(returned.text).toContain("Your payment of EUR 25.00 has been received");
      expect(await methodsOf(shop, customerId)).toMatchObject([
        { gateway: type, label: "Visa ending in 4242" },
      ]);
      await shop.advance("2027-04-01");
      expect(await at.taken()).toEqual([2500, 2500]);
    });

    test("that is paid by iDEAL leaves a SEPA debit for renewals", async () => {
      const { at, shop, account, customerId, invoiceId } = await owing(type);
      await account.pay(await openLink(shop, { customerId, invoiceId }), "ideal");
      await at.deliver();
      await shop.advance("2027-04-01");
      expect(await methodsOf(shop, customerId)).toMatchObject([
        { label: expect.stringContaining("SEPA debit") },
      ]);
      expect(await at.statuses("payments")).toEqual(["succeeded", "processing"]);
    });

    test("saves a method by its webhook alone, and what is owed is charged", async () => {
      const { at, shop, account, customerId } = await owing(type);
      const back = await account.pay(await openLink(shop, { customerId }));
      const webhooks = await account.webhooks();
      await at.deliver([...webhooks, ...webhooks]);
      expect(await at.taken()).toEqual([2500]);
      expect((await visit(back)).text).toContain("has been saved");
      expect(await methodsOf(shop, customerId)).toHaveLength(1);
    });

    test("can be tried again after a decline, an expiry, or the provider's own failure", async () => {
      const { at, shop, account, customerId, invoiceId } = await owing(type);
      const { url } = (await shop.post("/api/payment-links", { customerId, invoiceId })).paymentLink;
      await account.fail("customer", "500_before", "500_before", "500_before");
      await account.fail("page", "500_before", "500_before", "500_before");
      for (let tries = 0; tries < 7 && (await submit(url)).status !== 303; tries++);
      await visit(await account.pay(locationOf(await submit(url)), "decline"));
      const stale = locationOf(await submit(url));
      await account.age(25);
      await shop.advance("2027-03-02T01:00:00Z");
      expect(await account.pay(stale)).toBeNull();
      await visit(await account.pay(locationOf(await submit(url))));
      expect(await at.taken()).toEqual([2500]);
      expect(await at.statuses("invoices")).toEqual(["paid"]);
    });

    test("makes a new customer at the provider if the old one was deleted there", async () => {
      const { shop, account, customerId } = await owing(type);
      const { url } = (await shop.post("/api/payment-links", { customerId })).paymentLink;
      await submit(url);
      await account.deleteCustomer((await account.books()).customers[0].id);
      expect([(await submit(url)).status, (await submit(url)).status]).toEqual([400, 303]);
      expect((await account.books()).customers).toHaveLength(1);
    });

    test("keeps no money once the invoice has been settled another way", async () => {
      const { at, shop, account, customerId, invoiceId } = await owing(type);
      const page = await openLink(shop, { customerId, invoiceId });
      await shop.post(`/api/invoices/${invoiceId}/pay`, { offline: true });
      await shop.advance("2027-03-01T00:02:00Z");
      await account.pay(page);
      // No webhook is delivered. Stripe has shut its page; Mollie cannot, so that one is watched.
      await shop.advance("2027-03-01T00:10:00Z");
      const strays = { stripe: [], mollie: [2500] }[type];
      expect(await account.books()).toMatchObject({ taken: strays, refunded: strays });
      expect(await at.statuses("invoices")).toEqual(["paid"]);
    });
  });

  test("a checkout's pay link takes the first period, and its method the next", async () => {
    const at = await connected(type);
    const { shop, account } = at;
    await shop.post("/api/payment-options", {
      code: "card",
      gateway: type,
      name: "Card",
      supportsRecurring: true,
    });
    const basket = {
      amount: 1200,
      currency_code: "EUR",
      type: "recurring",
      start_date: "2027-03-15",
      method: "card",
    };
    const { token_value } = await shop.post("/api/v1/subscriptions/", basket);
    const purchase = `/public-api/v1/subscriptions/${token_value}`;
    await account.pay(locationOf(await visit(`${purchase}/pay/`)));
    await at.deliver();
    expect((await shop.get(purchase)).state).toBe("fulfilled");
    await shop.advance("2027-04-15");
    expect(await at.taken()).toEqual([1200, 1200]);
  });

  describe("an imported token", () => {
    const importing = async ({ shop }, token) => {
      const price = await shop.price(monthly(1800), { currency: "EUR" });
      const file = `id,email,name,price_id,start_date,paid_until,gateway,payment_token
        7,zoe@example.com,Zoë,${price.id},2026-12-15,2027-03-15,${type},${token}`;
      await shop.post("/api/imports", file);
    };

    test.each([
      ["with its customer", ({ payer, token }) => `${payer}/${token}`],
      ["alone", ({ token }) => token],
    ])("%s is first charged at paid_until, and monthly after", async (_, written) => {
      const at = await connected(type);
      await importing(at, written(await at.account.method("ok", { email: "zoe@example.com" })));
      await at.shop.advance("2027-03-14");
      expect((await at.account.calls()).map(({ route }) => route)).toEqual(["account"]);
      await at.shop.advance("2027-04-15");
      expect(await at.taken()).toEqual([1800, 1800]);
      expect(await at.statuses("invoices")).toEqual(["paid", "paid"]);
      expect((await at.account.books()).customers).toHaveLength(1);
    });

    test("that is not found fails at Stripe, which would know it, and is the merchant's to mend at Mollie", async () => {
      const at = await connected(type);
      await importing(at, { stripe: "pm_gone", mollie: "mdt_gone" }[type]);
      await at.shop.advance("2027-03-20");
      expect([...(await at.statuses("payments")), ...(await at.statuses("subscriptions"))]).toEqual(
        { stripe: ["failed", "past_due"], mollie: ["canceled", "active"] }[type],
      );
    });
  });

  describe("a stand-in with only the common endpoints", () => {
    const OPTIONAL = ["account", "customers", "method", "attach", "disputes"];

    test("takes a token, and a debit that settles later", async () => {
      const account = await openAccount(type);
      await account.pareDown(...OPTIONAL);
      const at = await connected(type, { account });
      await at.subscribe(3000, "slow");
      await account.settle();
      await at.deliver();
      expect(await at.statuses("invoices")).toEqual(["paid"]);
    });

    test.each(["pays an invoice", "only saves a method"])(
      "renews on the method of a page that %s",
      async (use) => {
        const { at, shop, account, customerId, invoiceId } = await owing(type);
        await account.pareDown(...OPTIONAL, "methods");
        await account.pay(
          await openLink(shop, { customerId, ...(use === "pays an invoice" && { invoiceId }) }),
        );
        await at.deliver();
        await shop.advance("2027-04-01");
        expect(await at.taken()).toEqual([2500, 2500]);
      },
    );

    test("reports a chargeback without expanding the charge, or without listing chargebacks", async () => {
      const { at, shop, account } = await paying(type);
      await account.pareDown(...(type === "mollie" ? OPTIONAL : []));
      await account.chargeBack(1400);
      await at.deliver();
      expect(await shop.invoices()).toMatchObject([{ status: "open", amountDueCents: 1400 }]);
    });
  });

  test("a live merchant takes a first payment", async () => {
    const shop = await openShop({ mode: "live", currency: "EUR" });
    const at = await connected(type, { shop, account: await openAccount(type, "live") });
    expect(at.gateway.mode).toBe("live");
    expect((await at.subscribe(1900)).status).toBe("active");
    expect(await at.taken()).toEqual([1900]);
  });
});

describe.concurrent("with Stripe alone", () => {
  test("a webhook whose signature is missing, wrong or old is refused, and changes nothing", async () => {
    const at = await connected("stripe");
    await at.subscribe(3000, "slow");
    await at.account.settle();
    const { body, headers } = (await at.account.webhooks()).at(-1);
    const old = await at.account.sign(JSON.parse(body), 600);
    for (const webhook of [{ body }, { body: `${body} `, headers }, { body: "", headers }, old])
      expect(await at.post(webhook)).toMatchObject({ status: 400, body: { code: "invalid_signature" } });
    expect(await at.statuses("payments")).toEqual(["processing"]);
  });

  test("a signed event is not believed over Stripe's own record", async () => {
    const at = await connected("stripe");
    await at.subscribe(3000, "slow");
    const event = JSON.parse((await at.account.webhooks())[0].body);
    event.type = "payment_intent.succeeded";
    event.data.object.status = "succeeded";
    await at.deliver([await at.account.sign(event), await at.account.sign({ type: "ping" })]);
    expect(await at.statuses("payments")).toEqual(["processing"]);
  });

  test("an inquiry takes no money back, and a dispute in ISK is counted in whole krónur", async () => {
    const at = await connected("stripe");
    await at.subscribe(700, "ok", "ISK");
    await at.account.chargeBack(70_000, { status: "warning_needs_response" });
    await at.deliver();
    expect(await at.statuses("invoices")).toEqual(["paid"]);
    await at.account.chargeBack(30_000, { status: "lost" });
    await at.deliver();
    expect(await at.shop.invoices()).toMatchObject([{ amountDueCents: 300 }]);
  });

  test("a method with no customer is attached to one, and one of another customer is refused", async () => {
    const { shop, account } = await connected("stripe");
    const path = `/api/customers/${(await shop.customer({ token: null, email: "zoë@example.com" })).id}/payment-methods`;
    for (const _ of [1, 2])
      await shop.post(path, {
        gateway: "stripe",
        token: (await account.method("ok", { loose: true })).token,
      });
    const { customers } = await account.books();
    expect(customers).toHaveLength(1);
    const token = `${customers[0].id}/${(await account.method("ok")).token}`;
    expect(await shop.request("POST", path, { gateway: "stripe", token })).toMatchObject({
      status: 400,
      body: { details: [{ field: "token" }] },
    });
  });
});

describe.concurrent("with Mollie alone", () => {
  test("a webhook for an unknown or malformed id is answered 200", async () => {
    const at = await connected("mollie");
    await at.deliver(["id=tr_nobody", "id=../customers", "", "{}"].map((body) => ({ body })));
    expect(await at.account.calls("read")).toHaveLength(1);
  });

  test("a webhook that cannot be looked up is answered 503, so that it comes again", async () => {
    const { at, account } = await paying("mollie");
    await account.chargeBack(6400);
    await account.fail("read", "request_lost");
    const [webhook] = await account.webhooks();
    expect((await at.post(webhook)).status).toBe(503);
    await at.deliver([webhook]);
    expect(await at.statuses("invoices")).toEqual(["open"]);
  });

  test("a debit from a closed account is not retried", async () => {
    const { at, shop, account, subscription } = await paying("mollie");
    await at.method(subscription.customerId, "slow");
    await shop.advance("2027-04-01");
    await account.settle("closed_account");
    await shop.advance("2027-04-09");
    expect(await shop.all("payments")).toMatchObject([{}, { status: "failed", failureCode: "AC04" }]);
  });

  test("a second refund of the same amount waits out the hour in which it is a duplicate", async () => {
    const { shop, account, payment } = await paying("mollie");
    for (const _ of [1, 2]) await shop.post(`/api/payments/${payment.id}/refund`, { amountCents: 1000 });
    expect((await account.books()).refunded).toEqual([1000]);
    await Promise.all([account.age(2), shop.sleepUntil("2027-03-01T02:00:00Z")]);
    await shop.advance("2027-03-01T02:00:01Z");
    expect((await account.books()).refunded).toEqual([1000, 1000]);
  });

  test("a refund that is canceled in the dashboard fails", async () => {
    const { at, shop, account, payment } = await paying("mollie");
    await shop.post(`/api/payments/${payment.id}/refund`);
    await account.cancelRefunds();
    await shop.advance("2027-03-02");
    expect(await at.statuses("refunds")).toEqual(["failed"]);
  });

  test("a bank transfer is canceled when its invoice is voided", async () => {
    const { shop, account, customerId, invoiceId } = await owing("mollie");
    const page = await openLink(shop, { customerId, invoiceId });
    await account.chooseTransfer(page);
    await shop.post(`/api/invoices/${invoiceId}/void`);
    expect(await account.pay(page)).toBeNull();
  });
});
