import { expect, test } from "vitest";
import { addCrowd } from "../../support/crowd";
import { costOf } from "../../support/d1";
import { exported, imported, upload } from "../../support/files";
import { fixed, monthly, yearly } from "../../support/prices";
import { call, midnight, sandboxAt } from "../../support/shop";

const fileOf = async (shop, path) => (await shop.request("GET", `/api/exports/${path}`)).text;

test("invoices and customers are exported with each currency's decimals, and only the merchant's own", async () => {
  const [shop, other] = [await sandboxAt("2027-03-01"), await sandboxAt("2027-03-01")];
  await shop.post("/api/tax-rates", { name: "VAT", country: "DE", percent: 19 });
  const customer = { name: 'Müller, "Max"', billingCountry: "DE", taxId: "DE1" };
  await shop.subscribe(await shop.price(monthly(107)), { quantity: 12, customer });
  await shop.subscribe(await shop.price(monthly(1500), { currency: "JPY" }), { customer: { token: null } });
  await shop.post("/api/credit-notes", { invoiceId: (await shop.invoices())[0].id, amountCents: 100 });
  expect(await exported(shop, "invoices")).toMatchObject([
    {
      number: "1",
      status: "paid",
      name: customer.name,
      subtotal: "12.84",
      tax: "2.44",
      total: "15.28",
      credited: "1.00",
      amount_due: "0.00",
    },
    {
      number: "2",
      status: "open",
      currency: "JPY",
      total: "1500",
      amount_due: "1500",
      due_at: midnight("2027-03-15"),
      paid_at: "",
    },
  ]);
  expect(await exported(shop, "customers")).toMatchObject([
    { name: customer.name, tax_id: "DE1", balances: "USD 1.00" },
    { balances: "" },
  ]);
  for (const name of ["customers", "subscriptions", "invoices"])
    expect(await fileOf(other, name)).toMatch(/^id,[^\n]+\r\n$/);
});

test("exported text never runs as a formula, and comes back as it was", async () => {
  const [shop, next] = [await sandboxAt("2027-03-01"), await sandboxAt("2027-03-01")];
  const price = await shop.price(monthly(900), { planName: "=1+1" });
  const names = ['=HYPERLINK("x")', "+31", "-2+3", "@SUM(A1)"];
  for (const name of names) await shop.subscribe(price, { customer: { name } });
  for (const name of ["customers", "subscriptions", "invoices"]) {
    const rows = await exported(shop, name);
    expect(rows.map((row) => row.name)).toEqual(names.map((text) => `'${text}`));
    expect(rows.flatMap(Object.values).filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
  }
  await imported(
    next,
    await fileOf(shop, "subscriptions"),
    `?prices=${price.id}:${(await next.price(monthly(900))).id}`,
  );
  expect((await next.all("customers")).map(({ name }) => name)).toEqual(names);
});

test("subscriptions that are exported and imported elsewhere go on being billed exactly as at home", async () => {
  const open = async (now) => {
    const shop = await sandboxAt(now);
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    await shop.post("/api/coupons", { code: "THREE", percentOff: 50, duration: "repeating", periods: 3 });
    const prices = [];
    for (const component of [monthly(2000), monthly(300), fixed(1000, "FREQ=MONTHLY;COUNT=3"), monthly(0)])
      prices.push(await shop.price(component));
    return { shop, prices };
  };
  const { shop, prices } = await open("2027-01-31");
  const [plan, extra, instalments, free] = prices;
  await shop.subscribe(plan, {
    quantity: 2,
    addOns: [{ priceId: extra.id, quantity: 3 }],
    customer: { billingCountry: "NL" },
  });
  await shop.subscribe(plan, { couponCode: "THREE" });
  await shop.subscribe(plan, { trialDays: 45 });
  await shop.subscribe(plan, { startTimestamp: midnight("2027-04-05") });
  await shop.subscribe(instalments);
  await shop.subscribe(free);
  const [leaving, gone, paused] = [
    await shop.subscribe(plan),
    await shop.subscribe(plan),
    await shop.subscribe(plan),
  ];
  await shop.advance("2027-03-05");
  await shop.act(leaving, "cancel", { when: "period_end" });
  await shop.act(gone, "cancel", { when: "now" });
  await shop.act(paused, "pause", { until: "2027-04-15" });
  await shop.advance("2027-03-10");

  const file = await fileOf(shop, "subscriptions");
  expect(await imported(shop, file)).toEqual({ created: 0, skipped: 9 });
  const next = await open("2027-03-10");
  const mapping = prices.map(({ id }, index) => `${id}:${next.prices[index].id}`).join(",");
  expect(await imported(next.shop, file, `?prices=${mapping}`)).toEqual({ created: 9, skipped: 0 });

  const future = async (merchant) => {
    const subscriptions = await merchant.all("subscriptions");
    const mrr = (await merchant.mrr()).amount_cents;
    await merchant.advance("2027-05-15");
    const invoices = (await merchant.invoices()).filter(({ issuedAt }) => issuedAt > "2027-03-10");
    const billed = subscriptions.map(({ id, status }) => [
      status,
      ...invoices
        .filter(({ subscriptionId }) => subscriptionId === id)
        .map((it) => `${it.issuedAt.slice(5, 10)} ${it.totalCents} ${it.status}`),
    ]);
    return { mrr, billed };
  };
  const billed = [
    ["active", "03-31 5929 paid", "04-30 5929 paid"],
    ["active", "03-31 1000 paid", "04-30 2000 paid"],
    ["trialing", "03-17 2000 paid", "04-17 2000 paid"],
    ["pending", "04-05 2000 paid", "05-05 2000 paid"],
    ["active", "03-31 1000 paid"],
    ["active"],
    ["active"],
    ["ended"],
    ["paused", "05-11 2000 paid"],
  ];
  expect(await future(shop)).toEqual({ mrr: 7900, billed });
  expect(await future(next.shop)).toEqual({ mrr: 7900, billed });
});

test("each interval keeps its own date through an export and an import", async () => {
  const [shop, next] = [await sandboxAt("2027-04-01"), await sandboxAt("2027-05-04")];
  const components = [monthly(5000), fixed(700, "FREQ=WEEKLY"), yearly(3660)];
  const prices = [];
  for (const component of components) prices.push([await shop.price(component), await next.price(component)]);
  const [plan, ...addOns] = prices.map(([own]) => own);
  const subscription = await shop.subscribe(plan, { addOns: addOns.map(({ id }) => ({ priceId: id })) });
  await shop.act(subscription, "pause", { until: "2027-04-03" });
  await shop.advance("2027-05-02");
  await shop.method(subscription.customerId, "decline");
  await shop.advance("2027-05-04");

  const [row] = await exported(shop, "subscriptions");
  expect(row).toMatchObject({
    paid_until: midnight("2027-05-03"),
    renews_at: midnight("2027-06-03"),
    other_intervals: `P1W=${midnight("2027-05-08")} P1Y=${midnight("2028-04-03")}`,
  });
  const query = `?prices=${prices.map(([own, other]) => `${own.id}:${other.id}`)}`;
  expect((await upload(next, [{ ...row, other_intervals: "weekly" }], query)).body.details).toMatchObject([
    { column: "other_intervals" },
  ]);
  await imported(next, [{ ...row, payment_token: "ok" }], query);
  await next.advance("2027-05-15");
  const billed = (await next.invoices()).map(
    ({ lines, totalCents }) => `${lines[0].periodStart.slice(5, 10)} ${totalCents}`,
  );
  expect(billed).toEqual(["05-03 5000", "05-08 700", "05-15 700"]);
  for (const merchant of [shop, next])
    expect((await merchant.get("/api/audit")).audit.violations).toEqual([]);
});

test("an id that only looks like one of the merchant's own is imported", async () => {
  const shop = await sandboxAt("2027-03-01");
  await shop.subscribe(await shop.price(monthly(900)));
  const [row] = await exported(shop, "subscriptions");
  expect(await imported(shop, [{ ...row, email: "other@example.com" }])).toEqual({ created: 1, skipped: 0 });
});

test("an unpaid period is exported as unpaid, and terms that an import cannot hold stop it", async () => {
  const shop = await sandboxAt("2027-03-01");
  const subscription = await shop.subscribe(await shop.price(monthly(900)), { customer: { token: null } });
  await shop.act(subscription, "change", { quantity: 2, when: "period_end" });
  const [row] = await exported(shop, "subscriptions");
  expect(row).toMatchObject({
    paid_until: midnight("2027-03-01"),
    renews_at: midnight("2027-04-01"),
    other_terms: "scheduled change",
  });
  expect((await upload(shop, [{ ...row, id: "copy" }])).body.details).toMatchObject([
    { row: 2, column: "other_terms" },
  ]);
});

test("an export needs its permission, and payment tokens need another", async () => {
  const shop = await sandboxAt("2027-03-01");
  await shop.subscribe(await shop.price(monthly(900)), { customer: { token: "reply_lost" } });
  const token = await shop.token({ permissions: ["pull.subscriptions"] });
  expect(await fileOf(shop, "subscriptions")).toContain(",sandbox,reply_lost,");
  expect((await call("GET", "/api/exports/subscriptions", { token })).text).toContain(",sandbox,,");
  for (const name of ["customers", "invoices"])
    expect((await call("GET", `/api/exports/${name}`, { token })).status).toBe(403);
});

test("a long export comes in parts that a cursor joins, with every record once", async () => {
  const shop = await sandboxAt("2027-03-01");
  await addCrowd(shop, await shop.price(monthly(900)), 1300, "2027-04-01");
  const idsIn = ({ text }) => text.match(/^sub_\d+/gm);
  let first;
  const { calls } = await costOf(async () => {
    first = await shop.request("GET", "/api/exports/subscriptions?limit=1100");
  });
  const cursor = first.headers.get("x-next-cursor");
  const rest = await shop.request("GET", `/api/exports/subscriptions?limit=200&cursor=${cursor}`);
  expect([idsIn(first).length, idsIn(rest).length, rest.headers.get("x-next-cursor")]).toEqual([
    1100,
    200,
    null,
  ]);
  expect(new Set([...idsIn(first), ...idsIn(rest)]).size).toBe(1300);
  expect(first.headers.get("content-disposition")).toContain(
    `subscriptions-2027-03-01-continues-after-${cursor}.csv`,
  );
  // The key, the measure, and three for each page.
  expect(calls).toBe(8);
  expect((await shop.request("GET", "/api/exports/invoices?limit=100001")).status).toBe(400);
});
