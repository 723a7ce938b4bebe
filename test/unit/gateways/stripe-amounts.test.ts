import { describe, expect, test } from "vitest";
import { fromStripeAmount, toStripeAmount } from "../../../src/gateways/stripe/amounts";

describe("amounts at Stripe", () => {
  test.each([
    ["USD", 1050, 1050],
    ["JPY", 500, 500],
    ["HUF", 17_550, 17_550],
    ["ISK", 5, 500],
    ["UGX", 5, 500],
    ["MGA", 120_000, 1200],
    ["KWD", 5120, 5120],
  ])("%s %i is sent as %i", (currency, amountCents, sent) => {
    expect(toStripeAmount({ amountCents, currency })).toBe(sent);
    expect(fromStripeAmount(sent, currency)).toBe(amountCents);
  });

  test("are never rounded", () => {
    expect(toStripeAmount({ amountCents: 5124, currency: "KWD" })).toBeNull();
    expect(toStripeAmount({ amountCents: 120_050, currency: "MGA" })).toBeNull();
  });
});
