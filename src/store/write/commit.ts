import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { deepEqual } from "../../billing/core/plain";
import { refuse } from "../../billing/core/refusal";
import type { Decision, Guard } from "../../billing/model/state";
import type { UsageDecision } from "../../billing/usage/attribution";
import { messageOf } from "../../log";
import { writeIdempotencyRecord } from "../idempotency/records";
import type { Series } from "../invoices/numbers";
import { lastNumber } from "../invoices/numbers";
import { LAST_EVENT_ID } from "../operations/high-water";
import { writeMrr } from "../reports/mrr";
import { campaigns, coupons } from "../schema/catalogue";
import { paymentMethods } from "../schema/customers";
import { creditNotes, invoices } from "../schema/invoices";
import { fence } from "../schema/merchants";
import { disputes, payments, refunds } from "../schema/payments";
import { events, subscriptionCounts, subscriptions, versions } from "../schema/subscriptions";
import { addingUp, type Bulk, bulk, inserts, nameOf, updates } from "../sql/bulk";
import { brokenConstraint, IDEMPOTENCY_RECORD_KEY } from "../sql/errors";
import { MERCHANT } from "../sql/statements";
import type { Store } from "../store";
import { writeBilledUsage, writeUsage } from "../usage/totals";
import { writeBalanceMoves } from "./balances";
import { writeBlockChanges } from "./blocks";
import { writeCarries } from "./carried";
import { USED_TRIAL } from "./load-signups";
import { insertRecords } from "./records";
import { sendBatch } from "./send-batch";
import {
  COLD_COLUMNS,
  coldColumnsOf,
  HOT_COLUMNS,
  type Revision,
  revisionOf,
  rowOf,
} from "./subscription-rows";

/** The batch was decided on a state that has since changed, and nothing of it was written. */
export class Conflict extends Error {}

/** A decision, and the real time until which the billing run is to leave the subscription alone. */
export type Write = Decision & { heldUntil: number };

export type Commit = {
  /** Goes ahead of the writes, to store records that they refer to. */
  first?: D1PreparedStatement[];
  writes?: Write[];
  usage?: UsageDecision;
  /** The commit's idempotency record: its key, and the records that a retry should be shown. */
  idempotencyRecord?: { key: string | undefined; recordIds: number[] };
};

/** Numbers follow the last one stored, within the batch, so an aborted batch leaves no gap. */
function numbered(series: Series): { computed: { number: SQL }; returning: SQL } {
  return {
    computed: { number: sql`${lastNumber(series)} + each.key + 1` },
    returning: sql`id as numberedId, number`,
  };
}

const breaches: Record<Guard, SQL> = {
  only_subscription: sql`status <> 'ended'`,
  first_trial: USED_TRIAL,
};

const checkGuards = bulk<{ guard: Guard; customerId: number }>(["guard", "customerId"], (each, field) => {
  const cases = Object.entries(breaches).map(([guard, breach]) => sql`when ${guard} then ${breach}`);
  return sql`insert into ${fence} select ${field("guard")} from ${each} where exists (
    select 1 from ${subscriptions} where merchant_id = ${MERCHANT} and customer_id = ${field("customerId")}
      and case ${field("guard")} ${sql.join(cases, sql` `)} end)`;
});

const claimRevisions = bulk<Revision>(["id", "revision", ...HOT_COLUMNS, "patch", "state"], (each, field) => {
  const assignments = HOT_COLUMNS.map((key) => sql`${nameOf(key)} = ${field(key)}`);
  // An UPDATE that matched no row would abort nothing, so a stale one matches and breaks NOT NULL instead.
  return sql`update ${subscriptions} set revision = iif(revision + 1 = ${field("revision")}, revision + 1, null),
      state = coalesce(${field("state")}, json_patch(state, ${field("patch")})),
      set_aside_reason = null, set_aside_count = 0, ${sql.join(assignments, sql`, `)}
    from ${each} where ${subscriptions.id} = ${field("id")} and +merchant_id = ${MERCHANT}`;
});

const TRANSACTION_COLUMNS = [
  "status",
  "reference",
  "message",
  "attempts",
  "keyedAt",
  "requestFormat",
  "stalledAt",
  "checkAt",
  "updatedAt",
] as const;

const updateCold = updates(subscriptions, COLD_COLUMNS);
const insertVersions = inserts(versions);
const insertInvoices = inserts(invoices, numbered("invoice"));
const updateInvoices = updates(invoices, [
  "status",
  "balanceAppliedCents",
  "carriedOutCents",
  "amountDueCents",
  "creditedCents",
  "paidAt",
  "dunning",
  "forfeit",
]);
const insertCreditNotes = inserts(creditNotes, numbered("creditNote"));
const updateRefunds = updates(refunds, [...TRANSACTION_COLUMNS, "excessCents", "promised"]);
const updateDisputes = updates(disputes, [
  "reference",
  "type",
  "reason",
  "status",
  "amountCents",
  "blocksMethod",
  "withdrawnAt",
  "reinstatedAt",
  "reinstatedCents",
  "updatedAt",
]);
const updatePayments = updates(payments, [
  ...TRANSACTION_COLUMNS,
  "invoiceId",
  "gateway",
  "methodId",
  "page",
  "amountCents",
  "failureCode",
  "internalMessage",
  "awaitsMandate",
  "surplusCents",
  "stray",
  "refundedCents",
  "chargedBackCents",
  "disputed",
  "campaignId",
]);
const insertEvents = inserts(events, { computed: { id: sql`${LAST_EVENT_ID} + each.key + 1` } });
const addCounts = inserts(subscriptionCounts, { onConflict: addingUp("count") });

function increments(table: SQLiteTable, key: string): Bulk<{ id: number; by: number }> {
  return bulk(
    ["id", "by"],
    (each, field) => sql`update ${table} set ${nameOf(key)} = ${nameOf(key)} + added.amount
    from (select ${field("id")} as target, sum(${field("by")}) as amount from ${each} group by 1) as added
    where id = added.target and +merchant_id = ${MERCHANT}`,
  );
}

const addRedemptions = increments(coupons, "redemptions");
const addDonations = increments(campaigns, "raisedCents");

/** The records of one kind that the changes add, and those that they alter. */
function diff<T extends { id: number }>(
  decisions: Decision[],
  recordsOf: (state: Decision["after"]) => T[],
): { added: T[]; altered: T[] } {
  const [added, altered]: [T[], T[]] = [[], []];
  for (const { before, after } of decisions) {
    for (const record of recordsOf(after)) {
      const previous = before && recordsOf(before).find(({ id }) => id === record.id);
      if (!previous) added.push(record);
      else if (!deepEqual(previous, record)) altered.push(record);
    }
  }
  return { added, altered };
}

function writeSubscriptions(store: Store, writes: Write[], commitId: number): D1PreparedStatement[] {
  const created = writes.flatMap((write) =>
    write.before ? [] : rowOf(write, { heldUntil: write.heldUntil, commitId }),
  );
  const revised = writes.flatMap((write) =>
    write.before ? revisionOf(write, { heldUntil: write.heldUntil, commitId }) : [],
  );
  const relisted = writes.filter(
    ({ before, after }) =>
      !before || !deepEqual(coldColumnsOf(before.subscription), coldColumnsOf(after.subscription)),
  );
  const counts = relisted.flatMap(({ before, after }) => {
    const [was, is] = [before, after].map(
      (state) =>
        state && {
          brand: state.subscription.brand ?? "",
          deleted: state.subscription.deletedAt !== null,
        },
    );
    return is && !deepEqual(was, is) ? [...(was ? [{ ...was, count: -1 }] : []), { ...is, count: 1 }] : [];
  });
  return [
    ...checkGuards(
      store,
      writes.flatMap(({ after, effects }) =>
        effects.guards.map((guard) => ({ guard, customerId: after.buyer.id })),
      ),
    ),
    ...insertRecords(store, subscriptions, created),
    ...claimRevisions(store, revised),
    ...updateCold(
      store,
      relisted.flatMap(({ before, after: { subscription } }) =>
        before ? { id: subscription.id, ...coldColumnsOf(subscription) } : [],
      ),
    ),
    ...addCounts(store, counts),
    ...insertVersions(
      store,
      writes.flatMap(({ effects }) => effects.versions),
    ),
  ];
}

function writeInvoicesAndPayments(store: Store, writes: Write[]): D1PreparedStatement[] {
  const invoiced = diff(writes, (state) => state.invoices);
  const paid = diff(writes, (state) => state.payments);
  const refunded = diff(writes, (state) => state.refunds);
  const disputed = diff(writes, (state) => state.disputes);
  const effects = writes.map((write) => write.effects);
  const methods = writes.flatMap((write) =>
    write.effects.methods.map((method) => ({ ...method, createdAt: write.after.subscription.updatedAt })),
  );
  return [
    ...insertRecords(store, paymentMethods, methods),
    ...insertInvoices(store, invoiced.added),
    ...updateInvoices(store, invoiced.altered),
    // A payment that has failed must make way before its successor can be the one that is unsettled.
    ...updatePayments(store, paid.altered),
    ...insertRecords(store, payments, paid.added),
    ...updateRefunds(store, refunded.altered),
    ...insertRecords(store, refunds, refunded.added),
    ...updateDisputes(store, disputed.altered),
    ...insertRecords(store, disputes, disputed.added),
    ...writeBlockChanges(
      store,
      effects.flatMap((effect) => effect.blockChanges),
    ),
    ...writeCarries(
      store,
      effects.flatMap((effect) => effect.carries),
    ),
    ...insertCreditNotes(
      store,
      effects.flatMap((effect) => effect.creditNotes),
    ),
    ...writeBalanceMoves(
      store,
      effects.flatMap((effect) => effect.balanceMoves),
    ),
    ...addRedemptions(
      store,
      effects.flatMap((effect) =>
        effect.redemptions.map(({ couponId, count }) => ({ id: couponId, by: count })),
      ),
    ),
    ...addDonations(
      store,
      effects.flatMap((effect) =>
        effect.donations.map(({ campaignId, cents }) => ({ id: campaignId, by: cents })),
      ),
    ),
  ];
}

/** The constraints that mean someone else wrote first, so that loading and deciding again may succeed. */
const CONFLICTS: ReadonlySet<string | null> = new Set([
  "subscriptions.revision",
  "subscriptions.merchant_id, subscriptions.import_id",
  "usage_events.merchant_id, usage_events.idempotency_key",
  "fence",
  "balance_not_overdrawn",
  "usage_exact",
  IDEMPOTENCY_RECORD_KEY,
]);

/** Writes any number of decisions in one batch: all of them, or none. */
export async function commit(
  store: Store,
  { first = [], writes = [], usage, idempotencyRecord }: Commit,
): Promise<void> {
  const commitId = Math.floor(Math.random() * 2 ** 47);
  const statements = [
    ...writeIdempotencyRecord(store, idempotencyRecord?.key, idempotencyRecord?.recordIds ?? []),
    ...first,
    ...writeSubscriptions(store, writes, commitId),
    ...writeInvoicesAndPayments(store, writes),
    ...writeBilledUsage(store, writes),
    ...(usage ? writeUsage(store, usage) : []),
    ...writeMrr(store, writes),
    ...insertEvents(
      store,
      writes.flatMap(({ effects }) => effects.events),
    ),
  ];
  try {
    if (statements.length > 0) await sendBatch(store, statements, writes, commitId);
  } catch (error) {
    const constraint = brokenConstraint(error);
    if (constraint === "coupon_limit")
      refuse("coupon_unavailable", "The coupon has been used up", "couponCode");
    throw CONFLICTS.has(constraint) ? new Conflict(messageOf(error)) : error;
  }
}
