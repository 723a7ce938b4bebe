import { describe, expect, it } from "vitest";
import { rowsOf } from "../../support/d1";
import { fixed, metered, monthly } from "../../support/prices";
import { stocked } from "../../support/stories";

describe("bad input", () => {
  it("gets a 4xx that names the field, and changes nothing", async () => {
    const { shop, price, subscription, seats } = await stocked();
    const [customer, elsewhere, otherPlan] = [
      await shop.customer(),
      await stocked(),
      await shop.price(monthly(1)),
    ];
    const signup = { customerId: customer.id, planId: price.planId, effectivePriceId: price.id };
    const priced = (component) => ({
      planId: price.planId,
      currency: "USD",
      pricingData: { components: [component] },
    });
    const [theirs] = await shop.all(`customers/${subscription.customerId}/payment-methods`);
    await shop.post("/api/customers", { email: "a@example.com", name: "A", userId: "taken" });
    const before = await rowsOf(shop);
    for (const [path, body, status, mentions] of [
      ["subscriptions", '{"customerId":', 400, "JSON"],
      ["subscriptions", "[]", 400, "object"],
      ["subscriptions", `${"[".repeat(5000)}${"]".repeat(5000)}`, 400, "nested"],
      ["subscriptions", { ...signup, metadata: { note: "x".repeat(1_000_000) } }, 413, "1 MB"],
      ["subscriptions", { ...signup, planId: undefined }, 400, "planId"],
      ["subscriptions", { ...signup, quantity: "2" }, 400, "quantity"],
      ["subscriptions", { ...signup, startTimestamp: "2027-02-30T00:00:00Z" }, 400, "startTimestamp"],
      ["subscriptions", { ...signup, customerId: "nobody" }, 404, "customerId"],
      ["subscriptions", { ...signup, customerId: elsewhere.subscription.customerId }, 404, "customerId"],
      [
        "subscriptions",
        { ...signup, planId: elsewhere.price.planId, effectivePriceId: elsewhere.price.id },
        404,
        "effectivePriceId",
      ],
      ["subscriptions", { ...signup, effectivePriceId: otherPlan.id }, 400, "effectivePriceId"],
      ["subscriptions", { ...signup, paymentMethodId: theirs.id }, 400, "paymentMethodId"],
      ["subscriptions", { ...signup, couponCode: "NOPE" }, 404, "couponCode"],
      [
        `subscriptions/feature-overrides/${subscription.id}`,
        { featureIds: [elsewhere.seats.id] },
        404,
        "featureIds.0",
      ],
      [
        `subscriptions/feature-overrides/${subscription.id}`,
        { featureIds: [seats.id], featureValues: { [seats.id]: "many" } },
        400,
        "number",
      ],
      [
        `subscriptions/price-override/${elsewhere.subscription.id}`,
        { priceId: price.id },
        404,
        "Subscription not found",
      ],
      ["prices", { ...priced(monthly(1)), currency: "ZZZ" }, 400, "currency: must be"],
      ["prices", priced(monthly(1.5)), 400, "amount_cents"],
      ["prices", priced(monthly(2 ** 53)), 400, "amount_cents"],
      ["prices", priced(fixed(1, "FREQ=MONTHLY;BYMONTHDAY=1")), 400, "BYMONTHDAY"],
      ["prices", priced(fixed(1, "FREQ=HOURLY")), 400, "FREQ"],
      [
        "prices",
        priced({ type: "fixed", amount_cents: 1, recurrenceRule: "FREQ=MONTHLY" }),
        400,
        "recurrenceRule",
      ],
      [
        "prices",
        priced(metered("calls", { model: "volume", tiers: [{ up_to: 5, unit_cost_cents: 1 }] })),
        400,
        "up_to",
      ],
      [
        "prices",
        priced(
          metered("calls", {
            model: "volume",
            tiers: [
              { up_to: "x", unit_cost_cents: 1 },
              { up_to: null, unit_cost_cents: 1 },
            ],
          }),
        ),
        400,
        "up_to",
      ],
      ["prices", priced(metered("calls", { model: "package", unit_cost_cents: 1 })), 400, "package_size"],
      ["coupons", { code: "X", percentOff: 101, duration: "once" }, 400, "percentOff"],
      ["coupons", { code: "X", amountOffCents: 1, duration: "once" }, 400, "currency"],
      ["customers", { email: "a@example.com\r\nBcc: b@example.com", name: "A" }, 400, "email"],
      ["customers", { email: "a@example.com", name: "A\u0000B" }, 400, "name"],
      ["customers", { email: "b@example.com", name: "B", userId: "taken" }, 409, "userId"],
      [`customers/${customer.id}/payment-methods`, { gateway: "sandbox", token: "visa" }, 400, "token"],
      ["clock/advance", { to: "2027-03-31" }, 400, '"to"'],
    ]) {
      const reply = await shop.request("POST", `/api/${path}`, body);
      expect([path, reply.status, reply.text]).toEqual([path, status, expect.stringContaining(mentions)]);
      expect(reply.body).toMatchObject({
        error: expect.any(String),
        code: expect.any(String),
        requestId: expect.stringMatching(/^req_/),
      });
    }
    expect(await rowsOf(shop)).toEqual(before);
  });
});
