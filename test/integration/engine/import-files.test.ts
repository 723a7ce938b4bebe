import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readDate } from "../../../src/engine/import/dates";
import { runBilling } from "../../support/cron";
import { rowsOf } from "../../support/d1";
import { csvOf, exported, imported, upload } from "../../support/files";
import { billed, placesIn, setUp } from "../../support/import";
import { monthly } from "../../support/prices";
import { midnight, sandboxAt } from "../../support/shop";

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
