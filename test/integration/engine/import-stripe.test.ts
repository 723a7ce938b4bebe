import { describe, expect, test } from "vitest";
import { imported, upload } from "../../support/files";
import { billed, placesIn, setUp, statuses } from "../../support/import";
import { yearly } from "../../support/prices";

describe("Stripe's export", () => {
  const stripe = (id, cells) => ({
    id: `sub_1Nx${id}`,
    "Customer ID": `cus_${id}`,
    "Customer Email": `${id}@example.com`,
    Plan: "price_1Month",
    Quantity: "1",
    Currency: "usd",
    Interval: "month",
    Amount: "20,00",
    Status: "active",
    "Created (UTC)": "2026-05-30 08:00",
    "Start Date (UTC)": "2026-06-01 00:00",
    "Current Period Start (UTC)": "2027-02-01 00:00",
    "Current Period End (UTC)": "2027-03-01 00:00",
    "Cancel At Period End": "false",
    ...cells,
  });
  const period = (start, end) => ({ "Current Period Start (UTC)": start, "Current Period End (UTC)": end });

  test("goes on charging what Stripe would have", async () => {
    const { shop, price } = await setUp();
    await shop.patch("/api/merchant", { paymentTermsDays: 90 });
    await shop.post("/api/coupons", { code: "HALF", percentOff: 50, duration: "forever" });
    await shop.post("/api/coupons", { code: "THREE", percentOff: 25, duration: "repeating", periods: 3 });
    const annual = await shop.price(yearly(120_000));
    const file = [
      stripe("plain", { "crm (metadata)": "42" }),
      stripe("leaving", { "Cancel At Period End": "TRUE", "Canceled At (UTC)": "2027-02-05 10:00" }),
      stripe("gone", { Status: "canceled", "Canceled At (UTC)": "2027-02-05 10:00" }),
      stripe("trial", {
        Status: "trialing",
        "Start Date (UTC)": "2027-01-31",
        "Trial End (UTC)": "2027-02-28",
        ...period("2027-01-31", "2027-02-28"),
      }),
      stripe("tried", { "Trial End (UTC)": "2026-07-31", ...period("2027-01-31", "2027-02-28") }),
      stripe("late", { Status: "past_due" }),
      stripe("paused", { Status: "paused" }),
      stripe("half", { Coupon: "HALF" }),
      stripe("three", { Coupon: "THREE", coupon_periods_used: 2 }),
      stripe("year", {
        Plan: "price_1Year",
        Interval: "year",
        Amount: "1,200.00",
        ...period("2026-06-01", "2027-06-01"),
      }),
    ];
    await imported(shop, file, `?prices=price_1Month:${price.id},price_1Year:${annual.id}`);
    expect(await statuses(shop)).toEqual([
      "active",
      "active",
      "ended",
      "trialing",
      "active",
      "active",
      "paused",
      "active",
      "active",
      "active",
    ]);
    expect((await shop.all("subscriptions"))[0].metadata).toEqual({ crm: "42" });
    await shop.advance("2027-04-01");
    expect(await billed(shop)).toEqual([
      ["03-01 2000", "04-01 2000"],
      [],
      [],
      ["02-28 2000", "03-28 2000"],
      ["02-28 2000", "03-31 2000"],
      ["02-10 2000", "03-01 2000", "04-01 2000"],
      [],
      ["03-01 1000", "04-01 1000"],
      ["03-01 1500", "04-01 2000"],
      [],
    ]);
  });

  test("is refused wherever the charge would change unseen", async () => {
    const { shop, price } = await setUp();
    await shop.post("/api/coupons", { code: "THREE", percentOff: 25, duration: "repeating", periods: 3 });
    const changes = [
      { Plan: "price_1Unmapped" },
      { Amount: "25.00" },
      { Currency: "eur" },
      { Interval: "year" },
      { Coupon: "UNKNOWN" },
      { Coupon: "THREE" },
      { "Tax Percent": "21" },
      { Status: "unpaid" },
      { Status: "incomplete" },
      { "Cancel At Period End": "perhaps" },
      { "Canceled At (UTC)": "2027-02-05" },
    ];
    const file = changes.map((cells, id) => stripe(id, cells));
    const reply = await upload(shop, file, `?prices=price_1Month:${price.id}`);
    expect(placesIn(reply)).toEqual(changes.map((cells, index) => `${index + 2} ${Object.keys(cells)[0]}`));
    for (const prices of ["price_1Month", "a:price_1,a:price_2"])
      expect((await upload(shop, file, `?prices=${prices}`)).body.details[0].field).toMatch(/^prices/);
  });
});
