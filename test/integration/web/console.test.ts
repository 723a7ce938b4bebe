import { describe, expect, it } from "vitest";
import { formatAmount } from "../../../src/i18n/numbers";
import { pricing } from "../../../src/web/wording";
import { addCrowd } from "../../support/crowd";
import { costOf } from "../../support/d1";
import { drained } from "../../support/outbox";
import { monthly } from "../../support/prices";
import { midnight } from "../../support/shop";
import { openSite } from "../../support/site";
import { later, midJune, pastDue } from "../../support/web/console";
import { consoleFor, formOn, linksOn, portalFor, wordsOf } from "../../support/web/pages";

describe("the console's actions, each sent three times", () => {
  it("changes plan for what the preview said", async () => {
    const { shop, path, subscription } = await midJune();
    const dearer = await shop.price(monthly(5000), { planName: "Plus" });
    const tab = await consoleFor(shop.key);
    const page = await tab.open(`${path}/change?priceId=${dearer.id}&quantity=2&when=now`);
    // Half of 2 × 50.00, less half of 30.00.
    expect(page.words).toMatch(/\$35\.00 will be due on 16 Jun 2027.*−\$15\.00.*\$50\.00/);
    expect(await shop.taken()).toEqual([3000]);
    const form = formOn(page, "Change to Plus × 2");
    expect((await tab.submitThrice(form)).words).toContain("The payment of $35.00 went through.");
    await shop.act(subscription, "change", { quantity: 3, when: "now" });
    await tab.submit(form);
    expect(await shop.taken()).toEqual([3000, 3500, 2500]);
    expect((await shop.read(subscription)).quantity).toBe(3);
  });

  it("cancels, revokes, and ends with a credit", async () => {
    const { shop, path, subscription } = await midJune();
    const tab = await consoleFor(shop.key);
    const form = formOn(await tab.open(`${path}/cancel`), "Cancel subscription");
    const page = await tab.submitThrice(form, { when: "period_end" });
    expect((await shop.read(subscription)).cancelAt).toBe(midnight("2027-07-01"));
    await tab.submitThrice(formOn(page, "Revoke"));
    expect((await shop.read(subscription)).cancelAt).toBeNull();
    expect((await tab.submitThrice(form, { when: "now_prorated" })).words).toContain(
      "cancelled. Ended 16 Jun 2027.",
    );
    expect(await shop.balance(subscription)).toBe(1500);
  });

  it("refunds a part once, and again only from a fresh form", async () => {
    const { shop } = await midJune();
    const [payment] = await shop.all("payments");
    const tab = await consoleFor(shop.key);
    const url = `/console/payments/${payment.id}/refund`;
    const page = await tab.submitThrice(formOn(await tab.open(url), "Refund"), { amount: "7.5" });
    expect(page.words).toContain("The refund of $7.50 has been made.");
    expect((await tab.open(url)).words).toContain("$22.50 is left");
    await tab.press(url, "Refund", { amount: "7.5" });
    expect((await shop.all("sandbox/refunds")).map(({ amountCents }) => amountCents)).toEqual([750, 750]);
  });

  it("retries a failed payment once, and says why it failed", async () => {
    const { shop } = await pastDue();
    const tab = await consoleFor(shop.key);
    const page = await tab.submitThrice(formOn(await tab.open("/console/failed-payments"), "Retry now"));
    expect(page.words).toContain("The payment of $30.00 failed: The card was declined");
    expect((await shop.all("sandbox/charges")).map(({ status }) => status)).toEqual([
      "succeeded",
      "failed",
      "failed",
    ]);
  });

  it("moves the clock once, and shows the emails that came of it", async () => {
    const { shop } = await midJune();
    await shop.post("/api/clock/resume");
    const tab = await consoleFor(shop.key);
    const form = formOn(await tab.open("/console/clock"), "Forward a month");
    await tab.submitThrice(form);
    later(120);
    expect((await tab.submit(form)).words).toContain("The clock is at 16 Jul 2027, 00:02 UTC.");
    expect(await shop.taken()).toEqual([3000, 3000]);
    expect((await tab.open("/console/emails")).words).toContain("Your receipt from Test Shop for invoice 2");
  });

  it("replays a webhook once", async () => {
    const { shop, subscription } = await midJune();
    const site = await openSite();
    await shop.post("/api/webhook-endpoints", { url: site.url, types: ["subscription.updated"] });
    await shop.act(subscription, "cancel", { when: "period_end" });
    await drained(shop);
    const tab = await consoleFor(shop.key);
    const form = formOn(await tab.open("/console/webhooks"), "Replay");
    await tab.submitThrice(form);
    await drained(shop);
    await tab.submit(form);
    await drained(shop);
    expect(await site.received()).toHaveLength(2);
  });
});

describe("what the console shows", () => {
  it("adds up MRR and its movements by month, one currency at a time", async () => {
    const { shop, price, subscription } = await midJune();
    const leaving = await shop.subscribe(price);
    await shop.subscribe(await shop.price(monthly(1200), { currency: "JPY" }));
    await shop.advance("2027-07-20");
    await shop.act(subscription, "change", { quantity: 3, when: "now" });
    await shop.act(leaving, "cancel", { when: "now" });
    const tab = await consoleFor(shop.key);
    const { words } = await tab.open("/console");
    expect(words).toMatch(/MRR \$90\.00 .* Net new MRR \+\$30\.00 .* Churned MRR \$30\.00/);
    expect(words).toContain("Jul 2027 $90.00 – $60.00 – −$30.00 – Jun 2027 $60.00 $60.00 – – – –");
    expect((await tab.open("/console?currency=JPY")).words).toContain("Jun 2027 ¥1,200 ¥1,200");
  });

  it("tells a subscription's story newest first, and loses nothing between pages", async () => {
    const { shop, path, subscription } = await midJune({ notifyOnRenewal: true });
    await shop.act(subscription, "change", { quantity: 2, when: "now" });
    await shop.advance("2028-06-02");
    const tab = await consoleFor(shop.key);
    const told = [];
    for (let url = path; url; ) {
      const page = await tab.open(url);
      const [timeline] = /<ol class="timeline">.*<\/ol>/s.exec(page.text);
      told.push(...[...timeline.matchAll(/<p>(.*?)<\/p>/g)].map(([, line]) => wordsOf(line)));
      url = page.words.includes("Older") && linksOn(page).find((link) => link.includes("cursor="));
    }
    const paid = (number, amount) => [
      `Invoice ${number} for ${amount} Paid`,
      `Payment of ${amount} Succeeded`,
    ];
    const renewals = Array.from({ length: 12 }, (_, month) => [
      "Renewal notice",
      ...paid(month + 3, "$60.00"),
    ]);
    expect(told.reverse()).toEqual([
      "Subscribed",
      ...paid(1, "$30.00"),
      "Plan changed",
      ...paid(2, "$15.00"),
      ...renewals.flat(),
    ]);
  });

  it("keeps a cancellation, its revoking and a pause in the timeline after they are over", async () => {
    const { shop, path, subscription } = await midJune();
    for (const [action, body] of [["cancel", { when: "period_end" }], ["pause"]]) {
      await shop.act(subscription, action, body);
      await shop.delete(`/api/subscriptions/${subscription.id}/${action}`);
    }
    await shop.patch(`/api/subscriptions/${subscription.id}`, { note: "VIP" });
    const { text } = await (await consoleFor(shop.key)).open(path);
    const [timeline] = /<ol class="timeline">.*<\/ol>/s.exec(text);
    expect([...timeline.matchAll(/<p>(.*?)<\/p>/g)].map(([, line]) => wordsOf(line)).slice(0, 5)).toEqual([
      "Unpaused",
      "Paused",
      "Cancellation revoked",
      "Cancellation scheduled",
      "Payment of $30.00 Succeeded",
    ]);
  });

  it("does not show a method that was imported for one subscription as the default", async () => {
    const { shop, price, subscription } = await midJune({ customer: { email: "ada@example.com" } });
    const row = `7,ada@example.com,Ada,${price.id},2027-05-20,2027-06-20,sandbox,slow`;
    await shop.post(
      "/api/imports",
      `id,email,name,price_id,start_date,paid_until,gateway,payment_token\n${row}`,
    );
    const { customerId } = subscription;
    const staff = await (await consoleFor(shop.key)).open(`/console/customers/${customerId}`);
    expect(staff.words).toMatch(/Sandbox \(ok\) [^(]*Default/);
    const own = await (await portalFor(shop, customerId)).open("/portal");
    expect(own.words).toContain("Payment method Sandbox (ok)");
  });

  it("searches by the start of a name or email in any case, or by an id", async () => {
    const { shop, price } = await midJune();
    const customer = { name: "Élan Vital", email: "Books@Example.com", userId: "u-77" };
    const { id, customerId } = await shop.subscribe(price, { customer });
    const tab = await consoleFor(shop.key);
    const hits = async (q) =>
      linksOn(await tab.open(`/console/search?${new URLSearchParams({ q })}`)).flatMap(
        (link) => /\w+_\d+$/.exec(link) ?? [],
      );
    for (const q of ["élan v", "ÉLAN", " books@ex", "u-77", customerId])
      expect(await hits(q)).toEqual([customerId, id]);
    expect(await hits(id)).toEqual([id]);
    for (const q of ["%", "_", "' or 1=1 --", "vital"]) expect(await hits(q)).toEqual([]);
  });

  it("reads no more rows for a merchant with 300 more subscribers", async () => {
    const { shop, price, path, subscription } = await pastDue();
    const { customerId } = subscription;
    const [staff, customer] = [await consoleFor(shop.key), await portalFor(shop, customerId)];
    const [invoice] = await shop.invoices();
    const urls = [
      path,
      `/console/customers/${customerId}`,
      `/console/invoices/${invoice.id}`,
      "/console/search?q=a+cust",
      "/portal",
    ];
    const reads = async () => {
      const rows = [];
      for (const url of urls)
        rows.push((await costOf(() => (url === "/portal" ? customer : staff).open(url))).read);
      return rows;
    };
    const before = await reads();
    await addCrowd(shop, price, 300, "2027-07-01T01:00:00Z");
    await shop.advance("2027-07-01T02:00:00Z");
    for (const [index, rows] of (await reads()).entries())
      expect(rows, urls[index]).toBeLessThan(before[index] + 30);
  });

  it("shows a coupon only while it lasts, and a fee with its quantity", async () => {
    const { shop, path, subscription } = await midJune({ quantity: 2 });
    await shop.post("/api/coupons", { code: "HALF", percentOff: 50, duration: "repeating", periods: 2 });
    await shop.act(subscription, "coupon", { code: "HALF" });
    const tab = await portalFor(shop, subscription.customerId);
    await tab.press(path, "Sign in", { credential: shop.key });
    const pages = async () => [(await tab.open(path)).words, (await tab.open("/portal")).words];
    for (const words of await pages()) expect(words).toMatch(/2 × \$30\.00 a month.*50% off for 2 periods/);
    await shop.advance("2027-09-02");
    for (const words of await pages()) expect(words).not.toContain("50% off");
  });

  it("writes amounts exactly, in each currency's own decimals", () => {
    expect(formatAmount(999_999_999_999_999, "USD")).toBe("$9,999,999,999,999.99");
    expect(formatAmount(-1500, "JPY")).toBe("−¥1,500");
    expect(formatAmount(1500, "KWD")).toBe("KWD\u00a01.500");
    const calls = { type: "usage", meter: "calls", model: "per_unit", unitCents: "0.015" };
    expect(pricing({ components: [calls] }, "USD")).toBe("calls at $0.00015 each");
  });
});
