import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readDate } from "../../src/engine/import/dates";
import { parseRows } from "../../src/engine/import/parse-rows";
import { RowReader } from "../../src/engine/import/row-reader";
import { readTable } from "../../src/engine/import/rows";
import { runBilling } from "../support/cron";
import { costOf, interceptOnce, rowsOf } from "../support/d1";
import { csvOf, exported, imported, upload } from "../support/files";
import { sweep } from "../support/outbox";
import { call, fixed, midnight, monthly, openShop, sandboxAt, yearly } from "../support/shop";
import { openSite } from "../support/site";

const CARD = { gateway: "sandbox", payment_token: "ok" };
const DRY = "?dryRun=true";

/** A sandbox on 10 February 2027 with a price of 20.00 a month, and a maker of rows that are paid until March. */
async function setUp() {
  const shop = await sandboxAt("2027-02-10");
  const price = await shop.price(monthly(2000));
  const row = (id, cells) => ({
    id: `old-${id}`,
    email: `${id}@example.com`,
    name: `Person ${id}`,
    price_id: price.id,
    start_date: "2026-06-01",
    paid_until: "2027-03-01",
    ...cells,
  });
  return {
    shop,
    price,
    row,
    rows: (count, cells) => Array.from({ length: count }, (_, id) => row(id, cells)),
  };
}

/** Each subscription's invoices as "date total", in the order of the file. */
async function billed(shop) {
  const invoices = await shop.invoices();
  return (await shop.all("subscriptions")).map(({ id }) =>
    invoices
      .filter(({ subscriptionId }) => subscriptionId === id)
      .map(({ issuedAt, totalCents }) => `${issuedAt.slice(5, 10)} ${totalCents}`),
  );
}

const statuses = async (shop) => (await shop.all("subscriptions")).map(({ status }) => status);
const placesIn = ({ body }) => body.details.map(({ row, column }) => `${row} ${column}`);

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
    const { rows, columns } = readTable(csvOf(tokens));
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
      throw new Error("Network connection lost");
    });
    expect((await upload(shop, rows(501, CARD))).status).toBe(500);
    expect(await imported(shop, rows(501, CARD))).toEqual({ created: 1, skipped: 500 });
    expect(await counts(shop)).toEqual([501, 501, 501]);
  });
});

describe("a bad file", () => {
  test("has every bad cell named by its row in the spreadsheet, and nothing is written", async () => {
    const { shop, row } = await setUp();
    const foreign = await (await sandboxAt("2027-02-10")).price(monthly(1));
    const huge = await shop.price(monthly(999_999_999));
    const before = await rowsOf(shop);
    const file = csvOf([
      row(1, { name: "Two\nlines" }),
      row(2, { email: "nobody", quantity: "1.5" }),
      row(1, { paid_until: "2027-02-30" }),
      row(4, { price_id: foreign.id }),
      row(5, { paid_until: "2026-01-01" }),
      row(6, { gateway: "sandbox", payment_token: "maybe" }),
      row(7, { payment_token: "ok" }),
      row(8, { price_id: huge.id, quantity: 1_000_000_000 }),
      row(9, { id: "1.23457E+11", name: "A\0B", start_date: "" }),
      row(10, { quantity: "n/a" }),
    ]);
    const reply = await upload(
      shop,
      `Subscribers\r\n\r\n${file}\r\nx,x@example.com,Doe, Jane,${",1".repeat(9)}\r\ny,"open`,
    );
    expect(reply.status).toBe(400);
    expect(placesIn(reply)).toEqual([
      ...[
        "5 email",
        "5 quantity",
        "6 id",
        "6 paid_until",
        "7 price_id",
        "8 paid_until",
        "9 payment_token",
        "10 gateway",
      ],
      ...["11 quantity", "12 id", "12 name", "12 start_date", "13 quantity", "14 null", "15 null"],
    ]);
    expect(reply.body.details[2]).toEqual({
      row: 6,
      column: "id",
      field: "id",
      message: "Row 4 has the same id.",
    });
    expect(reply.body).toMatchObject({
      code: "invalid_request",
      error: expect.stringContaining("Row 5, column email"),
    });
    expect(await rowsOf(shop)).toEqual(before);
  });

  test("has all its faults listed however many they are, also under an Idempotency-Key", async () => {
    const { shop, rows } = await setUp();
    const file = rows(10_000, { email: "?", start_date: "03/04/2026", paid_until: "soon" });
    const reply = await upload(shop, file, "", { "Idempotency-Key": "many" });
    expect([reply.status, reply.body.details.length]).toEqual([400, 30_000]);
  });

  test("that would use up a coupon on a later page is refused before the first", async () => {
    const { shop, rows } = await setUp();
    await shop.post("/api/coupons", {
      code: "FEW",
      percentOff: 10,
      duration: "forever",
      maxRedemptions: 500,
    });
    expect(placesIn(await upload(shop, rows(501, { coupon: "few" })))).toEqual(["502 coupon"]);
    expect(await shop.all("subscriptions")).toEqual([]);
  });

  const HEADER = "id,email,name,price_id,start_date,paid_until";
  const bytesOf = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

  test.each([
    ["", "No header row"],
    ["id,email,name,price_id,start_date", "paid_until is missing"],
    [`${HEADER},Email`, "Two columns"],
    [`${HEADER},quantitiy`, "meant to be quantity"],
    [bytesOf("PK\x03\x04"), "workbook"],
    [bytesOf(`${HEADER}\nZo\xc3\xab\nZo\xeb`), "mixes UTF-8"],
    [bytesOf(`${HEADER}\n\xc8\xe2\xe0\xed`), "charset=windows-1251"],
  ])("that cannot be read says why (%#)", async (file, message) => {
    const reply = await upload((await setUp()).shop, file);
    expect([reply.status, reply.body.error]).toEqual([400, expect.stringContaining(message)]);
  });

  test("never gets a 500, whatever a cell holds", async () => {
    const { shop, row } = await setUp();
    const dates = [
      "start_date",
      "paid_until",
      "ended_at",
      "trial_end",
      "cancel_at",
      "paused_at",
      "paused_until",
      "anchor",
    ];
    const date = fc.constantFrom(
      "",
      "1970-01-02",
      "2026-06-01",
      "2027-02-10",
      "2027-02-28",
      "2027-06-01",
      "2299-12-31",
    );
    const status = fc.constantFrom("", "active", "trialing", "past_due", "paused", "pending", "canceled");
    const odd = fc.dictionary(
      fc.constantFrom(
        "name",
        "quantity",
        "add_ons",
        "amount",
        "interval",
        "coupon",
        "x (metadata)",
        ...dates,
      ),
      fc.string({ unit: "binary" }),
    );
    const cells = fc.record({ status, ...Object.fromEntries(dates.map((name) => [name, date])) });
    const rows = (await fc.sample(fc.oneof(cells, cells, odd), { seed: 6, numRuns: 600 })).map((cells, id) =>
      row(id, cells),
    );
    const bad = new Set((await upload(shop, rows)).body.details.map((fault) => fault.row - 2));
    const good = rows.filter((_, index) => !bad.has(index));
    expect(good.length).toBeGreaterThan(100);
    expect(await imported(shop, good)).toEqual({ created: good.length, skipped: 0 });
    expect(await shop.invoices()).toEqual([]);
    await runBilling(shop);
    expect((await billed(shop)).filter((invoices) => invoices.length > 1)).toEqual([]);
    expect((await rowsOf(shop)).subscriptions.filter((row) => row.set_aside_count > 0)).toEqual([]);
  });
});

describe("files as people save them", () => {
  const CLEAN = [
    "id,email,name,price_id,start_date,paid_until,quantity",
    'a,zoe@example.com,"Zoë ""Z"" Müller, €",PRICE,2026-01-31,2027-02-28,2',
    "b,sean@example.com,Seán O’Neil,PRICE,2026-05-15,2027-02-15,1",
  ].join("\n");
  const utf16 = (text, littleEndian) =>
    Uint8Array.from(
      [...text].flatMap((letter) => {
        const pair = [letter.charCodeAt(0) >> 8, letter.charCodeAt(0) & 255];
        return littleEndian ? pair.reverse() : pair;
      }),
    );
  const delimited = (text, by) => text.replace(/,(?! €)/g, by);

  test.each(
    Object.entries({
      clean: (text) => text,
      "a byte-order mark": (text) => `\ufeff${text}`,
      "UTF-16 with tabs": (text) => utf16(`\ufeff${delimited(text, "\t")}`, true),
      "UTF-16, big-endian and unmarked": (text) => utf16(text, false),
      "Windows-1252": (text) =>
        Uint8Array.from(text, (letter) => ({ "€": 0x80, "’": 0x92 })[letter] ?? letter.charCodeAt(0)),
      "decomposed accents": (text) => text.normalize("NFD"),
      semicolons: (text) => `sep=;\n${delimited(text, ";")}`,
      "other headings": (text) => text.replace(/^.*/, " ID ,E-mail,Name,Price ID,startDate,PAID-UNTIL,Qty"),
      "a title and blank rows": (text) =>
        `Subscribers, by name; email\n\n${text.replaceAll("\n", "\n,,,\n\n")}\n,,,\n`,
      "mixed line endings": (text) => text.replace("\n", "\r\n").replace("2\n", "2\r"),
      "a repeated header": (text) => text.replace("\nb,", `\n${text.split("\n")[0]}\nb,`),
      "other dates and numbers": (text) =>
        text.replace("2026-01-31,2027-02-28,2", '1/31/2026,"Feb 28, 2027", 2.00 '),
    }),
  )("%s", async (_, save) => {
    const { shop, price } = await setUp();
    await imported(shop, save(CLEAN.replaceAll("PRICE", price.id)));
    expect(await exported(shop, "subscriptions")).toMatchObject([
      {
        import_id: "a",
        name: 'Zoë "Z" Müller, €',
        start_date: midnight("2026-01-31"),
        paid_until: midnight("2027-02-28"),
        quantity: "2",
      },
      {
        import_id: "b",
        name: "Seán O’Neil",
        start_date: midnight("2026-05-15"),
        paid_until: midnight("2027-02-15"),
        quantity: "1",
      },
    ]);
  });

  test("another code page is read when the request names it", async () => {
    const { shop, row } = await setUp();
    const file = Uint8Array.from(csvOf([row("a", { name: "\xc8\xe2\xe0\xed" })]), (letter) =>
      letter.charCodeAt(0),
    );
    await imported(shop, file, "", { "Content-Type": "text/csv; charset=windows-1251" });
    expect(await shop.all("customers")).toMatchObject([{ name: "Иван" }]);
  });

  test.each([
    [
      "2027-01-31T00:00:00Z",
      [
        "2027/1/31",
        "20270131",
        "31.01.2027",
        "1/31/27",
        "31-Jan-27",
        "Sunday, January 31st, 2027",
        "46418",
        "1801353600",
        "1/31/2027 12:00 AM",
      ],
    ],
    [
      "2027-01-31T14:30:00Z",
      [
        "2027-01-31 14:30",
        "2027-01-31T16:30:00.250+02:00",
        "31/01/2027 2:30 pm",
        "Sun, 31 Jan 2027 14:30:00 GMT",
        "2027-01-31 09:30:00-05",
        "20270131T143000Z",
      ],
    ],
    ["2027-04-04T00:00:00Z", ["04/04/2027"]],
  ])("%s may be spelt in other ways", (time, spellings) => {
    for (const spelling of spellings)
      expect(readDate(spelling), spelling).toEqual({ time: Date.parse(time) });
  });

  test("what is no date is not made into one", () => {
    for (const text of [
      "2027-02-29",
      "2027-13-01",
      "31/31/2027",
      "2027-01-31 24:00",
      "Jan 2027",
      "2027",
      "0001-01-01",
      "31/01/27",
      "2027-01-31 10:00 CST",
    ])
      expect(readDate(text), text).toHaveProperty("problem");
    expect(readDate("01/31/2027", "dmy")).toHaveProperty("problem");
  });

  test("a date that could be read two ways is refused until dateOrder says which", async () => {
    const { shop, row } = await setUp();
    const file = (id) => [row(id, { start_date: "01/01/2026", paid_until: "03/04/2027" })];
    const { details } = (await upload(shop, [row(0, { paid_until: "25/03/2027" }), ...file(1)])).body;
    const message =
      '"03/04/2027" could be 2027-04-03 or 2027-03-04. Say which with dateOrder=dmy or dateOrder=mdy.';
    expect(details).toEqual([{ row: 3, column: "paid_until", field: "paid_until", message }]);
    for (const order of ["dmy", "mdy"]) await imported(shop, file(order), `?dateOrder=${order}`);
    expect((await shop.all("subscriptions")).map(({ paidUntil }) => paidUntil)).toEqual(
      ["2027-04-03", "2027-03-04"].map(midnight),
    );
  });
});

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

describe("size", () => {
  test("10,000 rows stay within D1's limits, and read no more for each row as the tables grow", async () => {
    const { shop, rows } = await setUp();
    const cost = await costOf(async () =>
      expect(await imported(shop, rows(10_000, CARD))).toEqual({ created: 10_000, skipped: 0 }),
    );
    expect(cost.calls).toBeLessThan(200);
    expect(cost.read / 10_000).toBeLessThan(60);
    expect((await shop.mrr()).amount_cents).toBe(20_000_000);
  });

  test("more is refused before anything is looked up", async () => {
    const { shop, rows } = await setUp();
    for (const file of [
      csvOf(rows(10_001)),
      "x".repeat(10_000_001),
      `${csvOf(rows(1))}${",".repeat(9_000_000)}x`,
    ]) {
      const { calls } = await costOf(async () => expect((await upload(shop, file)).status).toBe(413));
      expect(calls).toBeLessThanOrEqual(1);
    }
  });
});
