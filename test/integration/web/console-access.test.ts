import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { consoleScreens } from "../../../src/web/console";
import { rowsOf } from "../../support/d1";
import { openShop, sandboxAt } from "../../support/shop";
import { later, midJune, pastDue } from "../../support/web/console";
import { consoleFor, formOn, portalFor, Tab } from "../../support/web/pages";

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
