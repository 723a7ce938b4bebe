import { sandboxOutcome } from "../../src/gateways/sandbox";

import { isPassing } from "./platform";
import { Broken, same } from "./world";

const mine = (table, columns) => `select ${columns} from ${table} where merchant_id = ?1 order by rowid`;

const BOOKS = {
  subscriptions: mine("subscriptions", "id, status, ended_at"),
  invoices: `select * from invoices where merchant_id = ?1 order by number`,
  notes: mine("credit_notes", "*"),
  payments: mine("payments", "*"),
  refunds: mine("refunds", "*"),
  balances: mine("balances", "*"),
  transfers: mine("sandbox_transfers", "*"),
  usage: mine("usage_totals", "units, events, billed_events, subscription_id"),
};

const countOf = (table, condition) =>
  `(select count(*) from ${table} where merchant_id = ?1 and subscription_id = s.id and ${condition})`;

const FACTS = `select id, state ->> '$.note' as note, status = 'ended' as ended,
    status = 'ended' or canceled_at is not null as stopping, status in ('paused', 'ended') as paused,
    ${countOf("versions", "reason = 'price'")} as priceOverrides, ${countOf("invoices", "reason = 'advance'")} as advances
  from subscriptions as s where merchant_id = ?1`;

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const cents = (rows, column) => total(rows.map((row) => row[column]));
const succeeded = ({ status }) => status === "succeeded";
const byId = (pairs) => pairs.toSorted(([a], [b]) => a - b);

/** The audit finds nothing. While there are faults, it may find work that they have delayed. */
async function checkAudit(world) {
  const { platform } = world;
  const { faulty } = platform;
  platform.faulty = false;
  const { audit } = await world.must("GET", "/api/audit");
  platform.faulty = faulty;
  // Money that was not wanted, and whose refund then failed, is rightly left for a person to see.
  const { bounced } = await world.query({
    bounced: "select 'pay_' || payment_id as id from refunds where merchant_id = ?1 and status = 'failed'",
  });
  const isBounced = ({ record, message }) =>
    message.includes("given up") && bounced.some(({ id }) => id === record);
  same(
    "The audit's violations",
    audit.violations.filter((each) => !(faulty && isPassing(each)) && !isBounced(each)),
    [],
  );
  same("Whether the audit was complete", audit.complete, true);
}

/** What each acknowledged command did still stands, and was done once. */
async function checkFacts(world) {
  for (const { id, advances, ...stored } of (await world.query({ rows: FACTS })).rows) {
    const { renewals = 0, ...facts } = { priceOverrides: 0, ...world.facts.get(id) };
    for (const [name, value] of Object.entries(facts).filter(([, fact]) => fact !== undefined))
      same(`Acknowledged for subscription ${id}, ${name}`, stored[name], value === true ? 1 : value);
    if (advances > renewals)
      throw new Broken(`Subscription ${id} was renewed early ${advances} times, on ${renewals} requests`);
  }
}

/** What must hold at any moment between two steps. */
export async function checkUnderWay(world) {
  await checkAudit(world);
  await checkFacts(world);
}

/** The adjustments that nobody asks for: those of a write-off, a returned debit and a refund that fails. */
const BY_ITSELF = /"Unused time"|"The payment was returned"|"Refund"/;

function checkAcknowledged({ acknowledged }, { subscriptions, notes, payments, refunds, usage }) {
  const strays = new Set(payments.filter(({ stray }) => stray).map(({ id }) => id));
  const stored = {
    subscriptions: subscriptions.length,
    refunds: refunds
      .filter((each) => !strays.has(each.payment_id) && !each.external)
      .map((each) => [each.id, each.amount_cents]),
    credits: notes
      .filter(({ reason, lines }) => reason === "adjustment" && !BY_ITSELF.test(lines))
      .map((each) => [each.id, each.total_cents]),
    offlinePayments: payments.filter((each) => each.gateway === "offline" && succeeded(each)).length,
    usageUnits: cents(usage, "units"),
  };
  for (const [name, value] of Object.entries(acknowledged))
    same(`Acknowledged ${name}`, stored[name], Array.isArray(value) ? byId(value) : value);
  const ended = new Set(subscriptions.filter(({ status }) => status === "ended").map(({ id }) => id));
  const unbilled = usage.filter(
    (each) => ended.has(each.subscription_id) && each.events !== each.billed_events,
  );
  same("Usage that ended subscriptions were never billed for", unbilled, []);
}

/** Every charge and refund is on both sets of books, with the same amount and the same outcome. */
function checkGateway({ now, gateway }, { transfers, payments, refunds }) {
  const line = ({ id, amount_cents, currency }, status) => `${id} ${amount_cents} ${currency} ${status}`;
  const theirs = transfers
    .filter(({ type }) => type === "charge" || type === "refund")
    .map((each) =>
      line(each, gateway.bouncedRefunds.has(each.id) ? "failed" : sandboxOutcome(each, now).status),
    );
  const ours = [...payments, ...refunds]
    .filter((each) => each.gateway === "sandbox" && !["new", "open", "canceled"].includes(each.status))
    .filter((each) => each.failure_code !== "payment_method_blocked")
    .map((each) => line(each, each.status));
  same(
    "Only at the gateway",
    theirs.filter((each) => !ours.includes(each)),
    [],
  );
  same(
    "Only in our books",
    ours.filter((each) => !theirs.includes(each)),
    [],
  );
  for (const { id, charged_back_cents } of payments.filter((each) => each.gateway === "sandbox")) {
    const standing = gateway.disputes.get(id)?.find(({ withdrawn }) => withdrawn);
    same(`Charged back on payment ${id}`, charged_back_cents, standing?.amountCents ?? 0);
  }
}

/** Each customer has paid, net, just what they were billed and not credited, less what they owe, plus their balance. */
function checkConservation({ invoices, notes, payments, refunds, balances }) {
  const standing = invoices.filter(({ status }) => status !== "void");
  const entries = [
    ...payments.filter(succeeded).map((each) => [each, each.amount_cents - each.charged_back_cents]),
    ...refunds.filter(succeeded).map((each) => [each, -each.amount_cents]),
    ...standing.map((each) => [
      each,
      each.amount_due_cents + each.carried_out_cents - each.carried_in_cents - each.total_cents,
    ]),
    ...notes
      .filter((note) => standing.some(({ id }) => id === note.invoice_id))
      .map((each) => [each, each.total_cents]),
    ...balances.map((each) => [each, -each.cents]),
  ];
  for (const [account, own] of Map.groupBy(entries, ([each]) => `${each.customer_id} in ${each.currency}`))
    same(`Cents unaccounted for, of customer ${account}`, cents(own, 1), 0);
}

function checkModel({ modelled, now }, { subscriptions, invoices, notes, payments, balances }) {
  for (const { id, customerId, model } of modelled) {
    model.apply({ type: "advance", to: now });
    const books = model.books();
    const own = (rows) => rows.filter((row) => row.customer_id === customerId);
    const { status, ended_at } = subscriptions.find((each) => each.id === id);
    const lineOf = ({ kind, amountCents, discountCents, periodStart, periodEnd }) => ({
      kind,
      amountCents,
      discountCents,
      start: periodStart,
      end: periodEnd,
    });
    // Faults delay invoices and payments, which changes when they are made and what the balance pays, but no amount.
    same(
      `Subscription ${id} against the model`,
      {
        status,
        endedAt: ended_at,
        invoices: own(invoices).map((invoice) => [
          invoice.total_cents,
          JSON.parse(invoice.lines).map(lineOf),
        ]),
        creditedCents: cents(own(notes), "total_cents"),
        paidCents: cents(own(payments).filter(succeeded), "amount_cents") - cents(own(balances), "cents"),
      },
      {
        status: books.status,
        endedAt: books.endedAt,
        invoices: books.invoices.map(({ totalCents, lines }) => [
          totalCents,
          lines.map((line) => lineOf({ ...line, periodStart: line.start, periodEnd: line.end })),
        ]),
        creditedCents: cents(books.creditNotes, "totalCents"),
        paidCents: cents(books.invoices, "totalCents") - cents(books.creditNotes, "totalCents"),
      },
    );
  }
}

/** What must hold once the faults have stopped. Returns the size of the books. */
export async function checkAtRest(world) {
  const books = await world.query(BOOKS);
  checkGateway(world, books);
  world.provider?.checkBooks(books);
  await checkUnderWay(world);
  checkAcknowledged(world, books);
  checkConservation(books);
  checkModel(world, books);
  return {
    subscriptions: books.subscriptions.length,
    invoices: books.invoices.length,
    modelledInvoices: total(world.modelled.map(({ model }) => model.books().invoices.length)),
    payments: books.payments.length,
  };
}
