import { env } from "cloudflare:workers";
import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { consoleScreens } from "../../src/web/console";
import { formatAmount, pricing } from "../../src/web/wording";
import { addCrowd } from "../support/crowd";
import { costOf, rowsOf } from "../support/d1";
import { drained } from "../support/outbox";
import { consoleFor, formOn, linksOn, portalFor, Tab, wordsOf } from "../support/pages";
import { call, fixed, midnight, monthly, openShop, sandboxAt } from "../support/shop";
import { openSite } from "../support/site";

afterEach(() => vi.useRealTimers());

const later = (seconds) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + seconds * 1000 });

/** A subscription at 30.00 a month, paid on 1 June, on the 16th: half of its 30 days are left. */
async function midJune(options) {
  const shop = await sandboxAt(midnight("2027-06-01"));
  const price = await shop.price(monthly(3000));
  const subscription = await shop.subscribe(price, options);
  await shop.advance("2027-06-16");
  return { shop, price, subscription, path: `/console/subscriptions/${subscription.id}` };
}

/** The same, on 1 July, when its renewal has just been declined. */
async function pastDue() {
  const story = await midJune();
  await story.shop.method(story.subscription.customerId, "decline");
  await story.shop.advance("2027-07-01");
  return story;
}

describe("signing in to the console", () => {
  it("takes a secret key, and goes on to the page that was asked for", async () => {
    const { shop, path } = await midJune();
    const tab = new Tab();
    const page = await tab.press(path, "Sign in", { credential: ` ${shop.key}\n` });
    expect([page.status, page.url]).toEqual([200, path]);
    expect([...tab.cookies.values()].join() + page.text).not.toContain(shop.key);
    await tab.press(path, "Sign out");
    expect((await tab.open(path)).url).toMatch(/^\/console\/sign-in/);
  });

  it("refuses a publishable key, a customer's token, the admin token and a key in an address", async () => {
    const { shop, subscription } = await midJune();
    const customerToken = await shop.token({ customerId: subscription.customerId });
    const tab = new Tab();
    for (const credential of [shop.publishableKey, customerToken, env.ADMIN_TOKEN, "sk_nothing", ""]) {
      expect((await tab.press("/console", "Sign in", { credential })).status).toBe(401);
    }
    expect((await tab.open(`/console/sign-in?token=${shop.key}`)).status).toBe(401);
    expect(tab.cookies.size).toBe(0);
  });

  it("signs in by a link, but asks first when another site sent the visitor", async () => {
    const link = `/console/sign-in?token=${await (await sandboxAt()).token({ permissions: "*" })}`;
    const tab = new Tab();
    const asked = await tab.send("GET", link, { headers: { "Sec-Fetch-Site": "cross-site" } });
    expect(tab.cookies.size).toBe(0);
    expect((await tab.submit(formOn(asked, "Sign in"))).url).toBe("/console");
    expect((await new Tab().open(link)).url).toBe("/console");
  });

  it("ends the session when its key is revoked, its token expires, or twelve hours pass", async () => {
    const shop = await openShop({ mode: "live" });
    const { key } = await shop.post("/api/keys", { name: "Support" });
    const tabs = [
      await consoleFor(key.secret),
      await consoleFor(await shop.token({ permissions: "*", expiresIn: 600 })),
      await consoleFor(shop.key),
    ];
    const signedIn = () =>
      Promise.all(tabs.map(async (tab) => (await tab.open("/console")).url === "/console"));
    expect(await signedIn()).toEqual([true, true, true]);
    await shop.delete(`/api/keys/${key.id}`);
    expect(await signedIn()).toEqual([false, true, true]);
    later(601);
    expect(await signedIn()).toEqual([false, false, true]);
    later(12 * 3600);
    expect(await signedIn()).toEqual([false, false, false]);
  });

  it("sets a cookie that scripts cannot read, and never redirects to another site", async () => {
    const { key } = await sandboxAt();
    for (const next of ["https://example.com/", "//example.com", "/console/../api", "/\\example.com"]) {
      const { headers } = await new Tab().send("POST", "/console/sign-in", {
        fields: { credential: key, next },
      });
      expect(headers.get("location")).toBe("/console");
      expect(headers.get("set-cookie")).toMatch(
        /^__Host-perennial_console=.*; HttpOnly; Secure; SameSite=Lax$/,
      );
    }
  });
});

describe("permissions", () => {
  const NEEDS = {
    "GET /customers": "pull.customers",
    "GET /customers/:id": "pull.customers",
    "POST /customers/:id/portal": "*",
    "GET /subscriptions": "pull.subscriptions",
    "GET /subscriptions/:id": "pull.subscriptions",
    "GET /subscriptions/:id/change": "update.subscription",
    "POST /subscriptions/:id/change": "update.subscription",
    "GET /subscriptions/:id/cancel": "update.subscription",
    "POST /subscriptions/:id/cancel": "update.subscription",
    "POST /subscriptions/:id/revoke": "update.subscription",
    "POST /subscriptions/:id/withdraw-change": "update.subscription",
    "GET /invoices": "pull.invoices",
    "GET /invoices/:id": "pull.invoices",
    "GET /invoices/:id/print": "pull.invoices",
    "GET /invoices/:id/pdf": "pull.invoices",
    "POST /invoices/:id/retry": "update.invoice",
    "GET /credit-notes/:id/print": "pull.credit-notes",
    "GET /credit-notes/:id/pdf": "pull.credit-notes",
    "GET /failed-payments": "pull.payments",
    "GET /payments/:id/refund": "create.refund",
    "POST /payments/:id/refund": "create.refund",
    "GET /catalogue": "pull.plans",
    "GET /catalogue/coupons": "pull.coupons",
    "GET /catalogue/tax-rates": "pull.tax-rates",
    "GET /exports/customers": "pull.customers",
    "GET /exports/subscriptions": "pull.subscriptions",
    "GET /exports/invoices": "pull.invoices",
    "GET /webhooks": "*",
    "POST /webhooks/:id/replay": "*",
    "GET /clock": "update.clock",
    "POST /clock": "update.clock",
    "GET /emails": "pull.emails",
  };

  it("holds every page and action to the permission that the API asks for", async () => {
    const routes = consoleScreens.map((screen) => `${"act" in screen ? "POST" : "GET"} ${screen.path}`);
    expect(routes.filter((route) => !NEEDS[route])).toEqual(["GET ", "GET /search", "POST /sign-out"]);
    const shop = await sandboxAt();
    const named = [...new Set(Object.values(NEEDS))].filter((permission) => permission !== "*");
    for (const [permission, entries] of Map.groupBy(Object.entries(NEEDS), ([, needed]) => needed)) {
      const others = named.filter((name) => name !== permission);
      for (const [permissions, refused] of [
        [others, true],
        [[permission], false],
      ]) {
        const tab = await consoleFor(await shop.token({ permissions }));
        const { fields } = formOn(await tab.open("/console/nowhere"), "Sign out");
        for (const [route] of entries) {
          const [method, path] = route.split(" ");
          const { status } = await tab.send(method, `/console${path}`, method === "POST" ? { fields } : {});
          expect([route, status === 403, status < 500]).toEqual([route, refused, true]);
        }
      }
    }
    const nobody = await consoleFor(await shop.token({ permissions: [] }));
    for (const path of ["/console", "/console/search?q=a"])
      expect((await nobody.open(path)).status).toBe(403);
  });

  it("shows a reader of subscriptions no invoice, payment, revenue report or action", async () => {
    const { shop, path } = await pastDue();
    const tab = await consoleFor(await shop.token({ permissions: ["pull.subscriptions"] }));
    expect((await tab.open("/console")).url).toBe("/console/subscriptions");
    const { words } = await tab.open(path);
    expect(words).toContain("version 1");
    expect(words).not.toMatch(/Invoice|Payment of|Refund|Retry|Change plan|Cancel/);
  });

  it("finds nothing of another merchant's, and gives a live one no clock or emails", async () => {
    const { shop, path, subscription } = await midJune();
    const [invoice] = await shop.invoices();
    const tab = await consoleFor((await openShop({ mode: "live" })).key);
    for (const theirs of [
      path,
      `/console/customers/${subscription.customerId}`,
      `/console/invoices/${invoice.id}/print`,
    ]) {
      expect((await tab.open(theirs)).status).toBe(404);
    }
    for (const q of [subscription.id, subscription.customerId, "customer1"]) {
      expect((await tab.open(`/console/search?q=${q}`)).words).toMatch(
        /No customer matches.*No subscription matches/,
      );
    }
    for (const part of ["clock", "emails"]) expect((await tab.open(`/console/${part}`)).status).toBe(403);
  });
});

describe("forms", () => {
  it("refuses one without the session's token, or from another site, and changes nothing", async () => {
    const { shop, path, subscription } = await midJune();
    const [staff, colleague] = [await consoleFor(shop.key), await consoleFor(shop.key)];
    const customer = await portalFor(shop, subscription.customerId);
    const foreign = formOn(await colleague.open(path), "Sign out").fields.csrf;
    const before = await rowsOf(shop);
    for (const [tab, url, button] of [
      [staff, `${path}/cancel`, "Cancel subscription"],
      [customer, `/portal/subscriptions/${subscription.id}/cancel`, "Yes"],
    ]) {
      const form = formOn(await tab.open(url), button);
      const replies = [
        await tab.submit(form, { when: "now", csrf: "" }),
        await tab.submit(form, { when: "now", csrf: foreign }),
        await tab.submit(form, { when: "now" }, { Origin: "https://example.com" }),
        await tab.submit(form, { when: "now" }, { "Sec-Fetch-Site": "same-site" }),
      ];
      expect(replies.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
    }
    const signIn = { action: "/console/sign-in", fields: { credential: shop.key } };
    expect((await new Tab().submit(signIn, {}, { Origin: "https://example.com" })).status).toBe(403);
    expect(await rowsOf(shop)).toEqual(before);
  });

  it("names the field of bad input, and changes nothing", async () => {
    const { shop, path } = await midJune();
    const [payment] = await shop.all("payments");
    const tab = await consoleFor(shop.key);
    const before = await rowsOf(shop);
    const refund = formOn(await tab.open(`/console/payments/${payment.id}/refund`), "Refund");
    for (const amount of ["", "ten", "-1", "0", "1.005", "1e3", "9".repeat(15), "1\0"]) {
      expect((await tab.submit(refund, { amount })).text).toMatch(/role="alert">amount/);
    }
    expect((await tab.submit(refund, { amount: "30.01" })).words).toContain("Only USD 30.00 of this payment");
    expect((await tab.submit(refund, { amount: "1", reason: "x".repeat(200_000) })).words).toContain(
      "over the limit",
    );
    expect((await tab.open(`${path}/change?when=now&quantity=0`)).text).toMatch(/role="alert">quantity/);
    expect((await tab.press("/console/clock", "Move", { to: "2027-06-15" })).words).toContain(
      "cannot go back",
    );
    for (const query of ["/customers?cursor=x", "/invoices?status=lost", "?currency=ABC", "/search?q=%00"]) {
      expect((await tab.open(`/console${query}`)).status).toBe(400);
    }
    expect(await rowsOf(shop)).toEqual(before);
  });
});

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

describe("the portal", () => {
  it("opens from a link until that expires, for an hour", async () => {
    const { shop, subscription } = await midJune();
    const { portalLink } = await shop.post("/api/portal-links", { customerId: subscription.customerId });
    const tab = new Tab();
    const page = await tab.open(portalLink.url);
    expect(page.url).toBe("/portal");
    expect(page.words).toContain("Next charge: $30.00 on 1 Jul 2027");
    const token = new URL(portalLink.url).searchParams.get("token");
    expect((await call("GET", "/v1/subscriptions", { token })).status).toBe(401);
    expect((await tab.open("/console")).url).toBe("/console/sign-in");
    later(901);
    expect((await new Tab().open(portalLink.url)).status).toBe(410);
    expect((await tab.open("/portal")).status).toBe(200);
    later(2700);
    expect((await tab.open("/portal")).status).toBe(401);
  });

  it("makes links only for the merchant's own customers and prices, and web addresses", async () => {
    const { shop, subscription } = await midJune();
    const { customerId } = subscription;
    const refusal = async (body) => {
      const { status, body: reply } = await shop.request("POST", "/api/portal-links", {
        customerId,
        ...body,
      });
      return [status, reply.details[0].field];
    };
    expect(await refusal({ customerId: (await (await sandboxAt()).customer()).id })).toEqual([
      404,
      "customerId",
    ]);
    expect(await refusal({ addOnPriceIds: ["price_1"] })).toEqual([404, "addOnPriceIds.0"]);
    expect(await refusal({ returnUrl: "javascript:alert(1)" })).toEqual([400, "returnUrl"]);
    const token = await shop.token({ permissions: ["pull.customers"] });
    expect((await call("POST", "/api/portal-links", { token, body: { customerId } })).status).toBe(403);
  });

  it("reaches nothing of another customer's", async () => {
    const { shop, subscription } = await pastDue();
    const [paid, owed] = await shop.invoices();
    const { creditNote } = await shop.post("/api/credit-notes", { invoiceId: paid.id, amountCents: 100 });
    const addOn = await shop.price(monthly(1000));
    const tab = await portalFor(shop, (await shop.customer()).id, { addOnPriceIds: [addOn.id] });
    const fields = {
      ...formOn(await tab.open("/portal"), "Sign out").fields,
      subscriptionId: subscription.id,
    };
    const before = await rowsOf(shop);
    const theirs = [
      `subscriptions/${subscription.id}/cancel`,
      `subscriptions/${subscription.id}/add-ons/${addOn.id}`,
    ];
    for (const path of [...theirs, `invoices/${paid.id}/pdf`, `credit-notes/${creditNote.id}/print`]) {
      expect((await tab.open(`/portal/${path}`)).status, path).toBe(404);
    }
    for (const path of [
      ...theirs,
      `invoices/${owed.id}/pay`,
      `invoices/${owed.id}/retry`,
      "payment-method",
    ]) {
      expect((await tab.submit({ action: `/portal/${path}`, fields })).status, path).toBe(404);
    }
    expect(await rowsOf(shop)).toEqual(before);
  });

  it("revokes the customer's own cancellation, but not the merchant's, and cancels no instalments", async () => {
    const { shop, subscription } = await midJune();
    const tab = await portalFor(shop, subscription.customerId);
    const page = await tab.press(`/portal/subscriptions/${subscription.id}/cancel`, "Yes");
    expect((await shop.read(subscription)).cancelAt).toBe(midnight("2027-07-01"));
    await tab.press("/portal", "Keep my subscription");
    expect((await shop.read(subscription)).cancelAt).toBeNull();
    await shop.act(subscription, "cancel", { when: "period_end" });
    expect((await tab.open("/portal")).words).not.toContain("Keep my subscription");
    expect((await tab.submit(formOn(page, "Keep my subscription"))).status).toBe(403);

    const plan = await shop.subscribe(await shop.price(fixed(1000, "FREQ=MONTHLY;COUNT=3")));
    const payer = await portalFor(shop, plan.customerId);
    expect((await payer.press(`/portal/subscriptions/${plan.id}/cancel`, "Yes")).status).toBe(403);
  });

  it("adds an add-on that the link offers, once, and cancels and keeps it", async () => {
    const { shop, price, subscription } = await midJune();
    const addOn = await shop.price(monthly(1000), { planName: "Storage" });
    // A scheduled change has no bearing on what the add-on costs now.
    await shop.act(subscription, "change", { quantity: 2, when: "period_end" });
    const tab = await portalFor(shop, subscription.customerId, { addOnPriceIds: [addOn.id] });
    const addOns = `/portal/subscriptions/${subscription.id}/add-ons`;
    const page = await tab.open(`${addOns}/${addOn.id}`);
    expect(page.words).toContain("$5.00 will be due on 16 Jun 2027");
    const form = formOn(page, "Add Storage");
    expect((await tab.submit({ ...form, action: `${addOns}/${price.id}` })).status).toBe(404);
    expect((await tab.submitThrice(form)).words).toContain("Next charge: $70.00");
    await tab.submit(form, { once: "from another tab" });
    expect((await tab.open(page.url)).url).toBe("/portal");
    expect(await shop.taken()).toEqual([3000, 500]);
    expect((await tab.press("/portal", "Cancel Storage")).words).toContain("Next charge: $60.00");
    expect((await tab.press("/portal", "Keep Storage")).words).toContain("Next charge: $70.00");
  });

  it("tries the saved method on what is due, once", async () => {
    const { shop, subscription } = await pastDue();
    const tab = await portalFor(shop, subscription.customerId);
    const page = await tab.submitThrice(formOn(await tab.open("/portal"), "Try my saved method"));
    expect(page.words).toMatch(/The card was declined.*To pay \$30\.00 Invoice 2/);
    expect(await shop.all("sandbox/charges")).toHaveLength(3);
  });

  it("does not let the customer try a card that was declined for good", async () => {
    const { shop, subscription } = await pastDue();
    await shop.method(subscription.customerId, "lost_card");
    const tab = await portalFor(shop, subscription.customerId);
    expect((await tab.press("/portal", "Try my saved method")).words).toContain("can no longer be charged");
    expect(await shop.all("sandbox/charges")).toHaveLength(3);
  });
});

describe("every page that links lead to", () => {
  const MARKUP = `<x-y z="1">'&`;
  const pages = [];

  beforeAll(async () => {
    const shop = await sandboxAt(midnight("2027-06-01"), { name: MARKUP });
    const { feature } = await shop.post("/api/features", {
      slug: "seats",
      displayName: MARKUP,
      featureType: "string",
    });
    const features = [{ featureId: feature.id, featureValue: MARKUP }];
    const named = { planName: MARKUP, planDescription: MARKUP, features };
    const [price, addOn] = [await shop.price(monthly(3000), named), await shop.price(monthly(500), named)];
    await shop.post("/api/tax-rates", { name: MARKUP, country: "GB", percent: 20 });
    await shop.post("/api/coupons", { code: MARKUP, percentOff: 10, duration: "forever" });
    await shop.post("/api/webhook-endpoints", { url: (await openSite()).url, description: MARKUP });
    const customer = { name: MARKUP, userId: MARKUP, billingCity: MARKUP, billingCountry: "GB" };
    const { customerId } = await shop.subscribe(price, { customer, couponCode: MARKUP, brand: MARKUP });
    await shop.post(`/api/payments/${(await shop.all("payments"))[0].id}/refund`, {
      amountCents: 100,
      reason: MARKUP,
    });
    await shop.method(customerId, "decline");
    await shop.advance("2027-07-01");
    await shop.method(customerId, "ok");
    await drained(shop);
    const tab = await portalFor(shop, customerId, {
      addOnPriceIds: [addOn.id],
      returnUrl: `https://example.com/#${MARKUP}`,
    });
    await tab.open(`/console/sign-in?token=${await shop.token({ permissions: "*", name: MARKUP })}`);
    const urls = new Set(["/console", "/portal", `/console/search?q=${encodeURIComponent(MARKUP)}`]);
    for (const url of urls) {
      const page = await tab.open(url);
      pages.push(page);
      for (const link of linksOn(page))
        if (/^\/(console|portal|docs)/.test(link)) urls.add(link.split("#")[0]);
    }
  });

  const html = () => pages.filter(({ headers }) => headers.get("content-type").startsWith("text/html"));

  it("is there, documents and exports included", () => {
    expect(pages.filter(({ status }) => status !== 200).map(({ url }) => url)).toEqual([]);
    const starts = (suffix) =>
      pages.filter(({ url }) => url.endsWith(suffix)).map(({ text }) => text.slice(0, 4));
    // Two invoices and a credit note, in the console and in the portal.
    expect(starts("/pdf")).toEqual(Array(6).fill("%PDF"));
    expect(pages.find(({ url }) => url.endsWith("/exports/customers")).text).toContain(
      "customer1@example.com",
    );
  });

  it("shows users' text as text", () => {
    const own = html().filter(({ url }) => !url.startsWith("/docs"));
    expect(own.length).toBeGreaterThan(40);
    expect(own.filter(({ text }) => /<x-y|z="1"/i.test(text)).map(({ url }) => url)).toEqual([]);
    expect(own.filter(({ words }) => !words.includes(MARKUP)).map(({ url }) => url)).toEqual([]);
  });

  it("allows no script, frame, cache or other host", () => {
    for (const { headers, text, url } of html()) {
      expect(headers.get("content-security-policy"), url).toMatch(
        /^default-src 'none';.*frame-ancestors 'none'$/,
      );
      expect(headers.get("cache-control"), url).toBe("no-store");
      expect(text, url).not.toMatch(/<script| style="|(src|<link[^>]*href)="(https?:)?\/\//);
    }
  });

  it("includes a reference with every route of the OpenAPI document", async () => {
    const { paths, components } = (await call("GET", "/openapi.json")).body;
    const reference = pages
      .filter(({ url }) => url.startsWith("/docs"))
      .map(({ text }) => text)
      .join("");
    const operations = Object.values(paths).flatMap((methods) =>
      Object.values(methods).map((each) => each.operationId),
    );
    const missing = [...operations, ...Object.keys(components.schemas)].filter(
      (id) => !reference.includes(` id="${id}"`),
    );
    expect(missing).toEqual([]);
    expect(wordsOf(reference)).toContain(
      "expiresIn integer · at least 1 · at most 86,400 · default 900 In seconds",
    );
  });
});
