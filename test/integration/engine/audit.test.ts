import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { SYSTEM } from "../../../src/billing/model/subscription";
import { send } from "../../../src/engine/commands/subscription-object";
import { audit, GRACE } from "../../../src/engine/reports/audit";
import { runJob } from "../../../src/engine/run/consumer";
import { CRONS, tick } from "../../../src/engine/run/cron";
import { readMerchant } from "../../../src/store/merchants/merchants";
import { storeOf } from "../../../src/store/store";
import { addCrowd } from "../../support/crowd";
import { costOf, rowsOf } from "../../support/d1";
import { tapD1 } from "../../support/d1-tap";
import { disputed } from "../../support/disputes";
import { monthly, yearly } from "../../support/prices";
import { numberOf, sandboxAt } from "../../support/shop";

const CLEAN = { ok: true, complete: true, violations: [], violationCount: 0 };

const auditOf = async (shop) => (await shop.get("/api/audit")).audit;

function command(shop, subscription, body) {
  return send(env, { merchantId: shop.id, actor: SYSTEM }, numberOf(subscription.id), body);
}

/** Tells Perennial something about a payment or a refund, as its gateway would. */
function report(shop, subscription, { id }, outcome) {
  const reports = [{ id: numberOf(id), outcome: { reference: null, ...outcome } }];
  return command(shop, subscription, { type: "record", reports });
}

function passRealTime(milliseconds) {
  const { now } = Date;
  vi.spyOn(Date, "now").mockImplementation(() => now() + milliseconds);
}

/** Three months of a subscriber who pays, is refunded and credited, and of one who never pays. */
async function books() {
  const shop = await sandboxAt("2027-01-01");
  await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
  const price = await shop.price(monthly(1000));
  const payer = await shop.subscribe(price, { customer: { billingCountry: "NL" } });
  const debtor = await shop.subscribe(await shop.price(yearly(10_000)), { customer: { token: null } });
  await shop.patch("/api/merchant", { keepUnpaidSubscriptions: true });
  await shop.advance("2027-03-01");
  const [invoices, payments] = [await shop.invoices(payer), await shop.all("payments")];
  await shop.post(`/api/payments/${payments[0].id}/refund`, { amountCents: 200 });
  await shop.post("/api/credit-notes", { invoiceId: invoices[0].id, amountCents: 300 });
  return { shop, payer, debtor, invoices, payments };
}

/** Runs SQL in which names such as $march stand for the ids of those books. */
function corrupt({ shop, payer, invoices, payments }, script) {
  const ids = {
    $shop: shop.id,
    $payer: numberOf(payer.id),
    $january: numberOf(invoices[0].id),
    $february: numberOf(invoices[1].id),
    $march: numberOf(invoices[2].id),
    $refunded: numberOf(payments[0].id),
    $payment: numberOf(payments[1].id),
  };
  const statements = script.replaceAll(/\$[a-z]+/g, (name) => ids[name]).split(";");
  return env.DB.batch(statements.map((statement) => env.DB.prepare(statement)));
}

/** Returns a function that puts back the tables that the corruptions touch. */
async function backUp(shop) {
  const rows = await rowsOf(shop);
  const tables = [
    "subscriptions",
    "invoices",
    "payments",
    "credit_notes",
    "balances",
    "mrr_totals",
    "subscription_counts",
  ];
  const inserts = tables.flatMap((table) =>
    rows[table]
      .map(Object.values)
      .map((values) =>
        env.DB.prepare(`insert or replace into ${table} values (${values.map(() => "?")})`).bind(...values),
      ),
  );
  return () => env.DB.batch(inserts);
}

const CORRUPTIONS = {
  one_invoice_per_period: [
    [
      "a period billed twice",
      "update invoices set (lines, covers_until) = (select lines, covers_until from invoices where id = $february) where id = $march",
      /same period as invoice number 3/,
    ],
    [
      "a period left out",
      "update invoices set lines = json_set(lines, '$[0].periodStart', covers_until) where id = $march",
      /does not start where that of invoice number 3 ends/,
    ],
    [
      "the newest invoice lost",
      "delete from payments where invoice_id = $march; delete from invoices where id = $march",
      /is missing/,
    ],
  ],
  gapless_numbers: [
    ["a gap in invoices", "update invoices set number = 9 where id = $march", /is 9, .* should be 4/],
    [
      "credit notes that do not start at 1",
      "update credit_notes set number = number + 10 where merchant_id = $shop",
      /is 11, .* should be 1/,
    ],
  ],
  totals: [
    [
      "a changed line",
      "update invoices set lines = json_set(lines, '$[0].amountCents', 999) where id = $march",
      /subtotal is 1000, .* 999/,
    ],
    [
      "a discount on a line alone",
      "update invoices set lines = json_set(lines, '$[0].discountCents', 1) where id = $march",
      /discount is 0, .* 1/,
    ],
    ["a changed tax", "update invoices set tax_cents = 211 where id = $march", /tax is 211, .* 210/],
    [
      "a tax left out of the total",
      "update invoices set taxes = json_set(taxes, '$[0].included', json('true')) where id = $march",
      /total is 1210, .* 1000/,
    ],
    ["lines that cannot be read", "update invoices set lines = '[{' where id = $march", /subtotal is 1000/],
    [
      "a credit note's subtotal",
      "update credit_notes set subtotal_cents = 1 where merchant_id = $shop",
      /subtotal is 1,/,
    ],
  ],
  invoice_reconciles: [
    [
      "a second charge",
      "update payments set invoice_id = $march where id = $payment",
      /amount due is 0, .* should be -1210/,
    ],
    ["a lost payment", "delete from payments where id = $payment", /amount due is 0, .* should be 1210/],
    ["a cent too little", "update payments set amount_cents = 1209 where id = $payment", /should be 1$/],

    ["a forgotten credit", "update invoices set credited_cents = 200 where id = $january", /200, .* 500/],
    ["a paid invoice left open", "update invoices set status = 'open' where id = $march", /open with 0 due/],
    ["a void invoice with money", "update invoices set status = 'void' where id = $march", /1210 was paid/],
  ],
  payment_reconciles: [
    ["a forgotten refund", "update payments set refunded_cents = 0 where id = $refunded", /is 0, .* 200/],
    ["money in another currency", "update payments set currency = 'EUR' where id = $payment", /no invoice/],
  ],
  balance_reconciles: [
    ["a cent too many", "update balances set cents = 301 where merchant_id = $shop", /is 301, .* 300/],
    ["a lost balance", "delete from balances where merchant_id = $shop", /USD balance is 0, .* 300/],
  ],
  mrr: [
    [
      "a running total that is a third of a cent out",
      "update mrr_totals set remainder = remainder + 1 where merchant_id = $shop and denominator = 3",
      /differs by 1\/3/,
    ],
    [
      "a share that was never entered",
      "update subscriptions set state = json_set(state, '$.mrr', '1100') where id = $payer",
      /shares of 1100 USD in MRR is 0/,
    ],
  ],
  counts: [
    ["a wrong list total", "update subscription_counts set count = 3 where merchant_id = $shop", /3, .* 2/],
    ["an uncounted brand", "update subscriptions set brand = 'x' where id = $payer", /brand "x" is 0/],
    [
      "a wrong count in MRR",
      "update mrr_totals set subscriptions = 0 where merchant_id = $shop",
      /subscriptions in MRR is 0, .* 2/,
    ],
  ],
  set_aside: [
    [
      "a subscription set aside",
      "update subscriptions set set_aside_reason = 'boom' where id = $payer",
      /boom/,
    ],
  ],
};

describe("the audit", () => {
  let shared;

  it.each(Object.entries(CORRUPTIONS).flatMap(([check, cases]) => cases.map((each) => [check, ...each])))(
    "fails %s on %s",
    async (check, _, script, message) => {
      shared ??= await books();
      const sound = shared;
      expect(await auditOf(sound.shop)).toEqual(CLEAN);
      const restore = await backUp(sound.shop);
      await corrupt(sound, script);
      const { ok, violations } = await auditOf(sound.shop);
      await restore();
      expect(ok).toBe(false);
      expect(violations).toContainEqual({
        check,
        record: expect.any(String),
        message: expect.stringMatching(message),
      });
      expect(violations.filter((violation) => violation.check !== check)).toEqual([]);
    },
  );

  it("fails on a refund that its credit note does not know, and on stray money that stayed", async () => {
    const sound = await books();
    await corrupt(
      sound,
      `update refunds set amount_cents = 250 where merchant_id = $shop;
       update credit_notes set applied_cents = 1 where merchant_id = $shop and reason = 'adjustment';
       update payments set stray = 1 where id = $payment;
       update payments set status = 'failed', surplus_cents = 5 where invoice_id = $march`,
    );
    const messages = (await auditOf(sound.shop)).violations.map(({ message }) => message);
    expect(messages).toEqual(
      expect.arrayContaining([
        "Its credit notes say that 200 was refunded, and its refunds say 250",
        "The total is 300, but by where its money went it should be 301",
        "It came after it had been given up, and only 0 of 1210 has gone back",
        "It is failed, but its money has been passed on",
      ]),
    );
  });

  it("fails on a chargeback that has no dispute and reopened nothing, and on an amount carried from nowhere", async () => {
    const sound = await books();
    await corrupt(
      sound,
      `update payments set charged_back_cents = 500 where id = $payment;
       update customers set carried = '{"USD": 4}' where id = (select customer_id from subscriptions where id = $payer)`,
    );
    expect((await auditOf(sound.shop)).violations.map(({ message }) => message)).toEqual([
      "The amount due is 0, but by its payments and credits it should be 500",
      "The amount charged back is 500, but by its disputes it should be 0",
      "The USD amount carried forward is 4, but by their invoices it should be 0",
    ]);
  });

  it("finds work overdue an hour after a sandbox's downtime, also where the schedule has lost it", async () => {
    const sound = await books();
    const { shop, payer } = sound;
    await shop.sleepUntil("2027-04-02");
    expect(await auditOf(shop)).toEqual(CLEAN);
    passRealTime(GRACE);
    const overdue = [{ check: "overdue", record: payer.id }];
    expect((await auditOf(shop)).violations).toMatchObject(overdue);
    await corrupt(sound, "update subscriptions set due_at = null where id = $payer");
    expect((await auditOf(shop)).violations).toMatchObject(overdue);
    await command(shop, payer, { type: "catch_up" });
    expect(await auditOf(shop)).toEqual(CLEAN);
  });

  it("finds a payment or a refund that has had no answer for an hour", async () => {
    const sound = await books();
    await corrupt(
      sound,
      `update payments set status = 'unknown' where id = $payment;
       update invoices set status = 'open', amount_due_cents = 1210 where id = $february;
       update refunds set status = 'pending' where merchant_id = $shop;
       delete from credit_notes where merchant_id = $shop and reason = 'refund';
       update credit_notes set number = 1 where merchant_id = $shop`,
    );
    expect(await auditOf(sound.shop)).toEqual(CLEAN);
    passRealTime(GRACE);
    expect((await auditOf(sound.shop)).violations).toMatchObject(
      sound.payments.slice(0, 2).map(({ id }) => ({ check: "stuck_payment", record: id })),
    );
  });

  it("passes voids, chargebacks, surplus and a refund that bounces", async () => {
    const { shop, payer, invoices, payments } = await books();
    await shop.method(payer.customerId, "decline");
    await shop.advance("2027-04-01");
    const april = (await shop.invoices(payer)).at(-1);
    await shop.post("/api/credit-notes", { invoiceId: april.id, amountCents: 100 });
    await shop.post(`/api/invoices/${april.id}/void`);
    await report(shop, payer, payments[1], disputed(400));
    await report(shop, payer, (await shop.all("refunds"))[0], { status: "failed", code: "x", message: "x" });
    expect(await auditOf(shop)).toEqual(CLEAN);
    expect((await shop.request("POST", `/api/invoices/${invoices[1].id}/void`, {})).status).toBe(409);
    await shop.post(`/api/invoices/${invoices[1].id}/pay`, { offline: true });
    await report(shop, payer, payments[1], disputed(400, { won: true }));
    // The 300 that April gave back, the refund that bounced and the won dispute. No balance pays a disputed invoice.
    expect(await shop.balance(payer)).toBe(300 + 200 + 400);
    expect(await auditOf(shop)).toEqual(CLEAN);
  });

  it("does not read an answer from before a chargeback as a dispute won", async () => {
    const { shop, payer, invoices, payments } = await books();
    await report(shop, payer, payments[1], disputed(400));
    const outcome = disputed(400, { won: true });
    const reports = [{ id: numberOf(payments[1].id), outcome, chargedBackBefore: 0 }];
    await command(shop, payer, { type: "record", reports });
    expect((await shop.get(`/api/invoices/${invoices[1].id}`)).invoice).toMatchObject({
      status: "open",
      amountDueCents: 400,
    });
    expect(await auditOf(shop)).toEqual(CLEAN);
  });

  it("raises no alarm between any two of a billing run's calls to D1", async () => {
    const shop = await sandboxAt("2027-01-01");
    await addCrowd(shop, await shop.price(monthly(1000)), 5, "2027-02-01");
    await shop.sleepUntil("2027-03-01");
    const results = [];
    let auditing = false;
    const untap = tapD1(env.DB, async (_, send) => {
      if (!auditing) {
        auditing = true;
        results.push(await auditOf(shop));
        auditing = false;
      }
      return send();
    });
    await runJob(env, { type: "bill", merchantId: shop.id }).finally(untap);
    expect(await shop.taken()).toHaveLength(10);
    expect(results.length).toBeGreaterThan(5);
    expect(results).toEqual(results.map(() => CLEAN));
  });

  it("finds the same in small pages, while MRR moves between them", async () => {
    const sound = await books();
    const { shop } = sound;
    const price = await shop.price(yearly(100));
    const crowd = await addCrowd(shop, price, 4, "2028-01-01");
    await corrupt(
      sound,
      "update invoices set number = 9 where id = $march; delete from balances where merchant_id = $shop",
    );
    const store = storeOf(env, shop.id);
    const found = [];
    for (let cursor = null, pages = 0; cursor || pages === 0; pages++) {
      const page = await audit(store, await readMerchant(store), cursor, { pages: 1, pageSize: 1 });
      found.push(...page.violations);
      cursor = page.cursor;
      await shop.act(crowd[pages % 4], "change", { quantity: pages + 2, when: "now" });
    }
    expect(found.map(({ check }) => check)).toEqual(["balance_reconciles", "gapless_numbers"]);
    expect(found).toEqual((await auditOf(shop)).violations);
  });

  it("is not ok until it has seen all the books, and remembers what earlier invocations found", async () => {
    const sound = await books();
    const { shop } = sound;
    await addCrowd(shop, await shop.price(monthly(1000)), 70, "2028-01-01");
    // Pages of one record stand in for books too large for one request.
    const untap = tapD1(env.DB, async (statements, send) => {
      for (const { sql, params } of statements) {
        if (!sql.includes("as until")) continue;
        for (const [index, before] of sql.split("?").entries())
          if (before.endsWith("offset ")) params[index] = 1;
      }
      return send();
    });
    try {
      const first = await shop.get("/api/audit");
      expect(first.audit).toMatchObject({ ok: false, complete: false, violations: [] });
      expect(await shop.get(`/api/audit?cursor=${first.nextCursor}`)).toEqual({
        audit: CLEAN,
        nextCursor: null,
      });

      const other = await sandboxAt("2027-01-01");
      for (const cursor of [first.nextCursor, "made-up"])
        expect((await other.request("GET", `/api/audit?cursor=${cursor}`)).status).toBe(400);

      await corrupt(sound, "update invoices set tax_cents = 211 where id = $march");
      let jobs = 0;
      for (let job = { type: "audit", merchantId: shop.id }; job; jobs++) [job] = await runJob(env, job);
      expect(jobs).toBeGreaterThan(5);
      expect((await shop.get("/api/audit/daily")).audit).toMatchObject({
        ok: false,
        violationCount: 1,
        violations: [{ check: "totals" }],
      });
    } finally {
      untap();
    }
  });

  it("reads only the merchant's own rows", async () => {
    const { shop } = await books();
    const before = await costOf(() => auditOf(shop));
    const other = await sandboxAt("2027-01-01");
    await addCrowd(other, await other.price(monthly(1000)), 100, "2027-02-01");
    await other.advance("2027-02-01");
    // An index is read one row past the merchant's last, once there is such a row.
    expect((await costOf(() => auditOf(shop))).read).toBeLessThan(before.read + 50);
  });

  it("runs on the daily cron, which keeps and logs its result", async () => {
    const sound = await books();
    const daily = async () => (await sound.shop.get("/api/audit/daily")).audit;
    expect(await daily()).toBeNull();
    await runJob(env, { type: "audit", merchantId: sound.shop.id });
    expect(await daily()).toEqual({
      ok: true,
      violations: [],
      violationCount: 0,
      finishedAt: "2027-03-01T00:00:00Z",
    });

    const logged = vi.spyOn(console, "error");
    await corrupt(sound, "delete from balances where merchant_id = $shop");
    const jobs = [];
    const queue = { sendBatch: async (messages) => jobs.push(...messages.map(({ body }) => body)) };
    await tick({ ...env, JOBS: queue }, CRONS.daily);
    for (const job of jobs.filter(({ merchantId }) => merchantId === sound.shop.id)) await runJob(env, job);
    expect(await daily()).toMatchObject({ ok: false, violations: [{ record: sound.payer.customerId }] });
    expect(logged.mock.calls.map(([line]) => JSON.parse(line))).toMatchObject([
      { event: "audit.failed", merchantId: sound.shop.id, violationCount: 1 },
    ]);
  });
});
