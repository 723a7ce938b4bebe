import { describe, expect, test } from "vitest";
import { parseRows } from "../../../src/engine/import/parse-rows";
import { RowReader } from "../../../src/engine/import/row-reader";
import { readTable } from "../../../src/engine/import/rows";
import { runBilling } from "../../support/cron";
import { interceptOnce, rowsOf } from "../../support/d1";
import { csvOf, imported, upload } from "../../support/files";
import { billed, CARD, placesIn, setUp, statuses } from "../../support/import";
import { sweep } from "../../support/outbox";
import { fixed, monthly } from "../../support/prices";
import { call, midnight, openShop } from "../../support/shop";
import { openSite } from "../../support/site";

const DRY = "?dryRun=true";

describe("an import", () => {
  test("charges nothing and sends nothing, and renews at paid_until", async () => {
    const { shop, row } = await setUp();
    const site = await openSite();
    await shop.post("/api/webhook-endpoints", { url: site.url });
    const once = await shop.price(fixed(500));
    const reply = await upload(shop, [
      row("a", { ...CARD, quantity: 3 }),
      row("b", { ended_at: "2026-12-01" }),
      row("c", { price_id: once.id, paid_until: "2026-06-01" }),
    ]);
    expect([reply.status, reply.body]).toEqual([201, { import: { created: 3, skipped: 0 } }]);
    await sweep(shop);
    expect([
      await site.received(),
      await shop.all("sandbox/emails"),
      await shop.invoices(),
      await shop.taken(),
    ]).toEqual([[], [], [], []]);
    expect((await shop.all("subscriptions"))[0]).toMatchObject({
      status: "active",
      quantity: 3,
      currentPeriodStart: midnight("2027-02-01"),
      currentPeriodEnd: midnight("2027-03-01"),
      paidUntil: midnight("2027-03-01"),
    });
    expect((await shop.mrr()).amount_cents).toBe(6000);
    await shop.advance("2027-03-01");
    expect(await billed(shop)).toEqual([["03-01 6000"], [], []]);
    expect(await shop.taken()).toEqual([6000]);
  });

  test("keeps the anchor of start_date where paid_until agrees with it, whatever the hour", async () => {
    const { shop, row } = await setUp();
    const starts = ["2026-08-31", "2026-08-31 14:20", "2026-08-15"];
    await imported(
      shop,
      starts.map((start_date, id) => row(id, { ...CARD, start_date, paid_until: "2027-02-28" })),
    );
    await shop.advance("2027-03-31");
    expect(await billed(shop)).toEqual([
      ["02-28 2000", "03-31 2000"],
      ["02-28 2000", "03-31 2000"],
      ["02-28 2000", "03-28 2000"],
    ]);
  });

  test("leaves a lapsed row to the next run, which bills only the period that holds now", async () => {
    const { shop, row } = await setUp();
    await imported(shop, [row("a", { ...CARD, paid_until: "2026-09-01" })]);
    expect(await shop.invoices()).toEqual([]);
    await runBilling(shop);
    expect((await shop.invoices()).map(({ lines: [line] }) => line.periodEnd)).toEqual([
      midnight("2027-03-01"),
    ]);
    expect(await shop.taken()).toEqual([2000]);
  });

  test("bills no instalment twice, nothing after a set end, and an archived price as before", async () => {
    const { shop, price, row } = await setUp();
    const instalments = await shop.price(fixed(1000, "FREQ=MONTHLY;COUNT=4"));
    await shop.delete(`/api/prices/${price.id}`);
    await imported(shop, [
      row("a", { ...CARD, price_id: instalments.id, start_date: "2026-12-01" }),
      row("b", { ...CARD, ended_at: "2027-04-01" }),
    ]);
    await shop.advance("2027-05-02");
    expect(await billed(shop)).toEqual([["03-01 1000"], ["03-01 2000"]]);
    expect(await statuses(shop)).toEqual(["ended", "ended"]);
  });

  test("taxes a new customer by their country, also in MRR", async () => {
    const { shop, row } = await setUp();
    await shop.post("/api/tax-rates", { name: "VAT", country: "DK", percent: 25 });
    const gross = await shop.price(monthly(2500), { taxInclusive: true });
    await imported(shop, [
      row("a", { billing_country: "dk" }),
      row("b", { billing_country: "DK", price_id: gross.id }),
    ]);
    expect((await shop.mrr()).amount_cents).toBe(4000);
    await shop.advance("2027-03-01");
    expect(await billed(shop)).toEqual([["03-01 2500"], ["03-01 2500"]]);
  });

  test("as a dry run answers 200 and writes nothing, and a misspelt dry run is refused", async () => {
    const { shop, rows } = await setUp();
    await imported(shop, rows(1));
    const before = await rowsOf(shop);
    const reply = await upload(shop, rows(3), DRY);
    expect([reply.status, reply.body]).toEqual([200, { import: { created: 2, skipped: 1 } }]);
    expect((await upload(shop, rows(3), "?dry_run=true")).status).toBe(400);
    const token = await shop.token({ permissions: ["create.customer"] });
    expect((await call("POST", "/api/imports", { token, body: csvOf(rows(3)) })).status).toBe(403);
    expect(await rowsOf(shop)).toEqual(before);
  });
});

describe("customers and their methods", () => {
  const methodsOf = (shop, { id }) => shop.all(`customers/${id}/payment-methods`);

  test("are matched by email in any letter case, and one that exists is left as it is", async () => {
    const { shop, row } = await setUp();
    await shop.customer({ email: "Ann@Example.com", name: "Ann" });
    await imported(shop, [
      row(1, { email: "ANN@example.com", ...CARD }),
      row(2, { email: "Bo@example.com", ...CARD }),
      row(3, { email: "bo@EXAMPLE.com", ...CARD }),
    ]);
    const customers = await shop.all("customers");
    expect(customers.map(({ email, name }) => `${email} ${name}`)).toEqual([
      "Ann@Example.com Ann",
      "Bo@example.com Person 2",
    ]);
    for (const customer of customers)
      expect(await methodsOf(shop, customer)).toMatchObject([{ dedicated: false }]);
  });

  test("a row's method pays for that row alone", async () => {
    const { shop, row } = await setUp();
    const [withCard, byTransfer] = [await shop.customer(), await shop.customer({ token: null })];
    await shop.patch("/api/merchant", { paymentTermsDays: 60 });
    await shop.subscribe(await shop.price(monthly(111)), { customerId: withCard.id });
    await shop.subscribe(await shop.price(monthly(222)), { customerId: byTransfer.id });
    await imported(shop, [
      row(1, { email: withCard.email, gateway: "sandbox", payment_token: "decline" }),
      row(2, { email: byTransfer.email, ...CARD, quantity: 2 }),
      row(3, { email: "new@example.com", ...CARD, quantity: 3 }),
      row(4, { email: "new@example.com", quantity: 4 }),
    ]);
    await shop.advance("2027-03-10");
    expect((await shop.taken()).sort()).toEqual([111, 111, 4000, 6000]);
  });

  test("a customer's only method is their default, so the next card that they add replaces it", async () => {
    const { shop, row } = await setUp();
    await imported(shop, [row("a", { gateway: "sandbox", payment_token: "decline" })]);
    await shop.advance("2027-03-01");
    await shop.method((await shop.all("customers"))[0].id, "ok");
    expect(await shop.taken()).toEqual([2000]);
  });

  test("a Stripe method takes its customer from the token or from Stripe's own column", async () => {
    const { row } = await setUp();
    const tokens = ["pm_1", "cus_B/pm_2"].map((payment_token, id) =>
      row(id, { gateway: "Stripe", payment_token, "Customer ID": "cus_A" }),
    );
    const { rows, columns } = readTable(new TextEncoder().encode(csvOf(tokens)));
    expect(
      parseRows(
        rows.map((source) => new RowReader(source, columns)),
        0,
      ).map(({ method }) => method),
    ).toMatchObject([
      { gateway: "stripe", token: "pm_1", payer: "cus_A" },
      { gateway: "stripe", token: "pm_2", payer: "cus_B" },
    ]);
  });

  test("a gateway that the merchant cannot use is refused", async () => {
    const { row } = await setUp();
    const live = await openShop({ mode: "live" });
    const price_id = (await live.price(monthly(2000))).id;
    const reply = await upload(live, [
      row(1, { price_id, ...CARD }),
      row(2, { price_id, gateway: "stripe", payment_token: "pm_1" }),
    ]);
    expect(placesIn(reply)).toEqual(["2 gateway", "3 gateway"]);
  });
});

describe("importing again", () => {
  const WRITE = /insert into "subscriptions"/;
  const counts = async (shop) => {
    const tables = await rowsOf(shop);
    return [tables.subscriptions.length, tables.customers.length, tables.payment_methods.length];
  };

  test.each([
    ["the same file", {}, { created: 0, skipped: 2 }, [2, 2, 2]],
    ["other subscriptions of the same people", { prefix: "other" }, { created: 2, skipped: 0 }, [4, 2, 2]],
  ])(
    "at the same time, with %s, makes no second customer or method",
    async (_, { prefix = "" }, result, stored) => {
      const { shop, rows } = await setUp();
      const race = interceptOnce(WRITE, async (send) => {
        await imported(
          shop,
          rows(2, CARD).map((row) => ({ ...row, id: prefix + row.id })),
        );
        return send();
      });
      expect(await imported(shop, rows(2, CARD))).toEqual(result);
      expect([race.count, await counts(shop)]).toEqual([1, stored]);
    },
  );

  test("a subscription that appears meanwhile is not charged to the row's method", async () => {
    const { shop, price, row } = await setUp();
    const { id: customerId, email } = await shop.customer({ token: null });
    interceptOnce(WRITE, async (send) => {
      await shop.subscribe(price, { customerId });
      return send();
    });
    await imported(shop, [row("a", { email, ...CARD })]);
    expect(await shop.all(`customers/${customerId}/payment-methods`)).toMatchObject([{ dedicated: true }]);
  });

  test("after a break carries on where it stopped", async () => {
    const { shop, rows } = await setUp();
    interceptOnce(WRITE, async (send) => {
      await send();
      throw new Error("D1 DB is overloaded");
    });
    expect((await upload(shop, rows(501, CARD))).status).toBe(503);
    expect(await imported(shop, rows(501, CARD))).toEqual({ created: 1, skipped: 500 });
    expect(await counts(shop)).toEqual([501, 501, 501]);
  });
});
