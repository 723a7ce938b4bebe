import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { runBilling } from "../../support/cron";
import { interceptOnce } from "../../support/d1";
import { drained, replaceBinding, retryNow, sweep } from "../../support/outbox";
import { fixed, monthly } from "../../support/prices";
import { call, numberOf, openShop, sandboxAt } from "../../support/shop";

const FROM = "billing@shop.example.com";
const ADA = { email: "ada@example.com", name: "Ada" };

const emailsOf = (shop, filter) => shop.all("sandbox/emails", filter);

describe("a sandbox's emails", () => {
  it("tell a subscription's story, each at its own time", async () => {
    const shop = await sandboxAt("2027-03-01", { name: "Acme" });
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    const price = await shop.price(monthly(8000), { trialDays: 14 });
    const subscription = await shop.subscribe(price, { customer: { ...ADA, billingCountry: "NL" } });
    await shop.advance("2027-03-20");
    await shop.method(subscription.customerId, "lost_card");
    await shop.advance("2027-05-01");

    const emails = await emailsOf(shop);
    expect(emails.map(({ type, createdAt, subject }) => [type, createdAt.slice(0, 10), subject])).toEqual([
      ["trial_ending", "2027-03-12", "Your Acme trial ends on 15 March 2027"],
      ["receipt", "2027-03-15", "Your receipt from Acme for invoice 1"],
      ["renewal_upcoming", "2027-04-14", "Your Acme subscription renews on 15 April 2027"],
      ["payment_failed", "2027-04-15", "Your payment to Acme failed"],
      ...["16", "18", "22", "29"].map((day) => [
        "payment_reminder",
        `2027-04-${day}`,
        "Reminder: invoice 2 from Acme is overdue",
      ]),
      ["subscription_ended", "2027-04-29", "Your Acme subscription has ended"],
    ]);
    // 80.00 and 21% tax.
    for (const email of emails.slice(0, -1))
      expect(email).toMatchObject({
        to: ADA.email,
        text: expect.stringContaining("USD 96.80"),
        html: expect.stringContaining("USD 96.80"),
      });
    expect(emails[1].text).toContain("VAT 21%: USD 16.80");
    expect(emails.at(-1).text).toContain("a payment could not be collected");
    expect(await emailsOf(shop, { type: "receipt" })).toEqual([emails[1]]);
  });

  it("announce the amount of the coming renewal, and link a failed payment to a page that takes it", async () => {
    const shop = await sandboxAt("2027-03-01");
    const subscription = await shop.subscribe(await shop.price(monthly(1400)));
    await shop.act(subscription, "change", { quantity: 3, when: "period_end" });
    await shop.method(subscription.customerId, "decline");
    await shop.advance("2027-03-31");
    expect((await emailsOf(shop)).at(-1).text).toContain("will come to USD 42.00");
    expect((await shop.read(subscription)).status).toBe("active");

    await shop.advance("2027-04-01");
    const { text, html } = (await emailsOf(shop)).at(-1);
    const [link] = /https:\/\/\S+/.exec(text);
    expect(html).toContain(`href="${link}"`);
    const page = await call("GET", new URL(link).pathname);
    expect([page.status, page.text]).toEqual([200, expect.stringContaining("42.00")]);
  });

  it("ask a customer with no method to pay, and remind them on each retry day", async () => {
    const shop = await sandboxAt("2027-03-01", { name: "Acme" });
    await shop.patch("/api/merchant", { invoiceDetails: { footer: "IBAN NL00 TEST 0000 0000 00" } });
    await shop.subscribe(await shop.price(monthly(2500), { trialDays: 7 }), { customer: { token: null } });
    await shop.advance("2027-04-06");
    const emails = await emailsOf(shop);
    expect(emails.map(({ type, createdAt }) => `${createdAt.slice(5, 10)} ${type}`)).toEqual([
      "03-05 trial_ending",
      "03-08 payment_requested",
      // It is overdue from 22 March.
      ...["03-23", "03-25", "03-29", "04-05"].map((day) => `${day} payment_reminder`),
      "04-05 subscription_ended",
    ]);
    expect(emails[0].text).toMatch(/We have no payment method for you.*Add a payment method: https:/s);
    expect(emails[1].text).toMatch(
      /Please pay USD 25.00 by 22 March 2027.*Pay the invoice: https:.*IBAN NL00/s,
    );
    expect(emails.map(({ text }) => text).join()).not.toContain("need do nothing");
  });

  it("keep users' text as text", async () => {
    const shop = await sandboxAt("2027-03-01", { name: "A&B\r\nBcc: eve@example.com" });
    const price = await shop.price(monthly(500), { planName: '<img src="x">' });
    await shop.subscribe(price, { customer: { name: "<script>alert(1)</script>" } });
    const [{ subject, text, html }] = await emailsOf(shop);
    expect(subject).toBe("Your receipt from A&B Bcc: eve@example.com for invoice 1");
    expect(text).toContain("Hello <script>alert(1)</script>,");
    expect(html).toContain("&lt;img src=&quot;x&quot;&gt;");
    expect(html).not.toMatch(/<script|<img|A&B/);
  });

  it("leave out a signup that was declined, and page past it", async () => {
    const shop = await sandboxAt("2027-03-01");
    const price = await shop.price(monthly(500));
    for (const token of ["decline", "ok", "decline", "ok", "ok"])
      await shop.trySubscribe(price, { customer: { token } });
    const first = await shop.get("/api/sandbox/emails?limit=2");
    const second = await shop.get(`/api/sandbox/emails?limit=2&cursor=${first.nextCursor}`);
    expect([first, second].map(({ emails }) => emails.map(({ to }) => to))).toEqual([
      ["customer2@example.com", "customer4@example.com"],
      ["customer5@example.com"],
    ]);
    expect(second.nextCursor).toBeNull();
  });

  it("are never sent, and a live merchant has none", async () => {
    const mail = standInForMail();
    const shop = await sandboxAt("2027-03-01");
    await shop.patch("/api/merchant", { emailFrom: FROM });
    await shop.subscribe(await shop.price(monthly(500)));
    await sweep(shop);
    expect(mail).not.toHaveBeenCalled();
    expect((await (await openShop({ mode: "live" })).request("GET", "/api/sandbox/emails")).status).toBe(403);
  });
});

function standInForMail() {
  const send = vi.fn(async () => ({ messageId: crypto.randomUUID() }));
  replaceBinding("EMAIL", { send });
  return send;
}

const refusal = (code) => Object.assign(new Error("Refused"), { code });

async function liveShop() {
  const shop = await openShop({ mode: "live", name: "Acme" });
  await shop.patch("/api/merchant", { emailFrom: FROM, renewalNoticeHours: 48 });
  return shop;
}

/** A daily subscription, whose renewal notice is due from the start. The request to pay it is not emailed. */
async function subscribeDaily(shop) {
  const price = await shop.price(fixed(300, "FREQ=DAILY"));
  const { emailFrom } = (await shop.get("/api/merchant")).merchant;
  await shop.patch("/api/merchant", { emailFrom: null });
  const subscription = await shop.subscribe(price, { customer: { ...ADA, token: null } });
  await shop.patch("/api/merchant", { emailFrom });
  await runBilling(shop);
  await drained(shop);
  return subscription;
}

const lastNotified = ({ id }) =>
  env.DB.prepare("select state ->> 'lastNotified' as at from subscriptions where id = ?")
    .bind(numberOf(id))
    .first("at");

describe("a live merchant's emails", () => {
  it("go out once through the binding, and a renewal notice then sets lastNotified", async () => {
    const [mail, shop] = [standInForMail(), await liveShop()];
    const subscription = await subscribeDaily(shop);

    const [invoice] = await shop.invoices(subscription);
    await shop.post(`/api/invoices/${invoice.id}/pay`, { offline: true });
    await drained(shop);
    await shop.act(subscription, "cancel", { when: "now" });
    await drained(shop);
    await sweep(shop);
    expect(mail.mock.calls.flat()).toMatchObject(
      ["renews on", "receipt", "has ended"].map((words) => ({
        from: { email: FROM, name: "Acme" },
        to: ADA.email,
        subject: expect.stringContaining(words),
        text: expect.stringContaining("Hello Ada,"),
        html: expect.stringContaining("<p>Hello Ada,</p>"),
      })),
    );
    const [notice] = await shop.all("email-deliveries");
    expect(await lastNotified(subscription)).toBe(Math.floor(Date.parse(notice.deliveredAt) / 1000) * 1000);
    expect(await shop.all("webhook-endpoints")).toEqual([]);
    expect(await shop.all("webhook-deliveries")).toEqual([]);
  });

  it("are retried when the service fails, with lastNotified unset until one has gone", async () => {
    const [mail, shop] = [standInForMail(), await liveShop()];
    mail.mockRejectedValue(refusal("E_SENDER_NOT_VERIFIED"));
    const subscription = await subscribeDaily(shop);
    expect(await shop.totals(subscription)).toEqual([300]);
    expect(await shop.all("email-deliveries")).toMatchObject([
      { status: "pending", error: "E_SENDER_NOT_VERIFIED: Refused" },
    ]);
    expect(await lastNotified(subscription)).toBeNull();

    mail.mockResolvedValue({ messageId: "1" });
    await retryNow(shop);
    expect(await shop.all("email-deliveries")).toMatchObject([{ status: "succeeded" }]);
    expect(await lastNotified(subscription)).not.toBeNull();
  });

  it("are not sent twice when only noting the send fails", async () => {
    const [mail, shop] = [standInForMail(), await liveShop()];
    let fault: { count: number };
    mail.mockImplementation(async () => {
      fault ??= interceptOnce(/set revision/, () => Promise.reject(new Error("D1 DB is overloaded")));
    });
    const subscription = await subscribeDaily(shop);
    await retryNow(shop);
    expect([fault.count, mail.mock.calls.length]).toEqual([1, 1]);
    expect(await shop.all("email-deliveries")).toMatchObject([{ status: "succeeded", attempts: 2 }]);
    expect(await lastNotified(subscription)).not.toBeNull();
  });

  it("are not retried to a suppressed address", async () => {
    const [mail, shop] = [standInForMail(), await liveShop()];
    mail.mockRejectedValue(refusal("E_RECIPIENT_SUPPRESSED"));
    const subscription = await subscribeDaily(shop);
    expect(await shop.all("email-deliveries")).toMatchObject([{ status: "failed", attempts: 1 }]);
    expect(await lastNotified(subscription)).toBeNull();
  });

  it("drop a renewal notice whose renewal has since been cancelled", async () => {
    const [mail, shop] = [standInForMail(), await liveShop()];
    mail.mockRejectedValue(refusal("E_DAILY_LIMIT_EXCEEDED"));
    const subscription = await subscribeDaily(shop);
    await shop.act(subscription, "cancel", { when: "period_end" });
    await retryNow(shop);
    expect(mail).toHaveBeenCalledTimes(1);
    expect(await shop.all("email-deliveries")).toMatchObject([
      { status: "skipped", error: "The renewal has been moved or cancelled" },
    ]);
    expect(await lastNotified(subscription)).toBeNull();
  });

  it("start when emailFrom is set, with nothing from before", async () => {
    const [mail, shop] = [standInForMail(), await liveShop()];
    await shop.patch("/api/merchant", { emailFrom: null });
    const unmailed = await subscribeDaily(shop);
    expect(await lastNotified(unmailed)).not.toBeNull();
    await shop.patch("/api/merchant", { emailFrom: FROM });
    await sweep(shop);
    expect(mail).not.toHaveBeenCalled();
    await subscribeDaily(shop);
    expect(mail).toHaveBeenCalledTimes(1);
  });

  it("after a delay, chase only what is still owed and announce no renewal that has come", async () => {
    // Only a sandbox can be taken through a month and a decline, so this one is made live afterwards.
    const [mail, shop] = [standInForMail(), await sandboxAt("2027-03-01")];
    replaceBinding("PUBLIC_URL", "https://billing.test");
    const price = await shop.price(monthly(500));
    const [owing, recovered] = [await shop.subscribe(price), await shop.subscribe(price)];
    for (const { customerId } of [owing, recovered]) await shop.method(customerId, "decline");
    await shop.advance("2027-04-01");
    await shop.method(recovered.customerId, "ok");
    await env.DB.prepare("update merchants set mode = 'live' where id = ?").bind(shop.id).run();
    await shop.patch("/api/merchant", { emailFrom: FROM });
    await env.DB.prepare("update destinations set cursor = 0 where merchant_id = ?").bind(shop.id).run();
    await sweep(shop);

    expect(mail.mock.calls.flat().toSorted((a, b) => a.to.localeCompare(b.to))).toMatchObject([
      {
        to: "customer1@example.com",
        text: expect.stringContaining("Pay the invoice: https://billing.test/pay/"),
      },
      { to: "customer2@example.com", subject: expect.stringContaining("receipt") },
    ]);
    expect((await shop.all("email-deliveries", { status: "skipped" })).map(({ error }) => error)).toEqual([
      ...Array(2).fill("It is more than seven days old"),
      ...Array(2).fill("The renewal has come"),
      "The invoice is no longer owed",
    ]);
  });
});
