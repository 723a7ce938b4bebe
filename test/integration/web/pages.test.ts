import { beforeAll, describe, expect, it } from "vitest";
import { drained } from "../../support/outbox";
import { monthly } from "../../support/prices";
import { call, midnight, sandboxAt } from "../../support/shop";
import { openSite } from "../../support/site";
import { linksOn, portalFor, wordsOf } from "../../support/web/pages";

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
