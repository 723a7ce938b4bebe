import { describe, expect, it } from "vitest";
import { rowsOf } from "../../support/d1";
import { fixed, monthly } from "../../support/prices";
import { call, midnight, sandboxAt } from "../../support/shop";
import { later, midJune, pastDue } from "../../support/web/console";
import { formOn, portalFor, Tab } from "../../support/web/pages";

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

  it("undoes an add-on whose charge is declined, and takes none while an invoice is overdue", async () => {
    const { shop, subscription } = await midJune();
    const { customerId } = subscription;
    const addOn = await shop.price(monthly(1000), { planName: "Storage" });
    const path = `/portal/subscriptions/${subscription.id}/add-ons/${addOn.id}`;
    await shop.method(customerId, "decline");
    const tab = await portalFor(shop, customerId, { addOnPriceIds: [addOn.id] });
    const form = formOn(await tab.open(path), "Add Storage");
    expect((await tab.submit(form)).words).toContain("Storage has not been added");
    expect((await shop.invoices(subscription)).map(({ status }) => status)).toEqual(["paid", "void"]);
    expect((await shop.read(subscription)).status).toBe("active");

    const other = await shop.price(monthly(500));
    await shop.post("/api/subscriptions", {
      customerId,
      planId: other.planId,
      effectivePriceId: other.id,
      allowMultiple: true,
      trialDays: 1,
    });
    await shop.advance("2027-06-18");
    expect((await tab.submit(form, { once: "again" })).words).toContain("An invoice is overdue");
    expect(await shop.invoices(subscription)).toHaveLength(2);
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
    const tab = await portalFor(shop, subscription.customerId);
    const form = formOn(await tab.open("/portal"), "Try my saved method");
    await shop.method(subscription.customerId, "lost_card");
    expect((await tab.open("/portal")).words).not.toContain("Try my saved method");
    expect((await tab.submitThrice(form)).words).toContain("can no longer be charged");
    expect(await shop.all("sandbox/charges")).toHaveLength(3);
  });
});
