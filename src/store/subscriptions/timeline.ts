import { and, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { listCreditNotes, listInvoices } from "../invoices/invoices";
import { listPayments } from "../payments/payments";
import type { creditNotes, invoices } from "../schema/invoices";
import type { payments } from "../schema/payments";
import { refunds } from "../schema/payments";
import { events, type versions } from "../schema/subscriptions";
import { keyset, matching, type PageRequest } from "../sql/records";
import type { Row } from "../sql/statements";
import type { Store } from "../store";
import { listVersions } from "./views";

/** What a timeline is made of. */
export const TIMELINE_KINDS = ["version", "invoice", "creditNote", "payment", "refund", "event"] as const;
export type TimelineKind = (typeof TIMELINE_KINDS)[number];

type Records = {
  version: Row<typeof versions>;
  invoice: Row<typeof invoices>;
  creditNote: Row<typeof creditNotes>;
  payment: Row<typeof payments>;
  refund: Row<typeof refunds>;
  event: Row<typeof events>;
};

/** One thing that happened to a subscription. `cursor` is its position among the entries of its kind. */
export type TimelineEntry = {
  [S in TimelineKind]: { kind: S; record: Records[S]; at: Time; cursor: number };
}[TimelineKind];

/** The last entry seen of each kind. */
export type TimelineCursor = Partial<Record<TimelineKind, number>>;

function listRefunds(store: Store, subscriptionId: number, page: PageRequest): Promise<Records["refund"][]> {
  const { past, order } = keyset(refunds.id, page);
  const own = sql`${refunds.id} in (select id from ${refunds} indexed by refunds_by_payment
    where merchant_id = ${store.merchantId} and payment_id in (
      select id from payments where merchant_id = ${store.merchantId} and subscription_id = ${subscriptionId}))`;
  return store.db.select().from(refunds).where(and(own, past)).orderBy(order).limit(page.limit);
}

function listEvents(store: Store, subscriptionId: number, page: PageRequest): Promise<Records["event"][]> {
  const { past, order } = keyset(events.id, page);
  // The first term is the condition of events_by_subscription. Versions say more than a creation or a plain update.
  const isShown = sql`type like 'subscription.%' and type <> 'subscription.created'
    and (type <> 'subscription.updated' or data ->> 'reason' is not null)`;
  const where = and(matching(store, events, { subscriptionId }), isShown, past);
  return store.db.select().from(events).where(where).orderBy(order).limit(page.limit);
}

async function readEntries(
  store: Store,
  subscriptionId: number,
  kind: TimelineKind,
  page: PageRequest,
): Promise<TimelineEntry[]> {
  const numbered = <S, R extends { number: number }>(kind: S, rows: R[], at: (row: R) => Time) =>
    rows.map((record) => ({ kind, record, at: at(record), cursor: record.number }));
  const byId = <S, R extends { id: number; createdAt: Time }>(kind: S, rows: R[]) =>
    rows.map((record) => ({ kind, record, at: record.createdAt, cursor: record.id }));
  const own = { subscriptionId };
  switch (kind) {
    case "version":
      return numbered(kind, (await listVersions(store, subscriptionId, page)).rows, (row) => row.createdAt);
    case "invoice":
      return numbered(kind, (await listInvoices(store, page, own)).rows, (row) => row.issuedAt);
    case "creditNote":
      return numbered(kind, (await listCreditNotes(store, page, own)).rows, (row) => row.issuedAt);
    case "payment":
      return byId(kind, (await listPayments(store, page, own)).rows);
    case "refund":
      return byId(kind, await listRefunds(store, subscriptionId, page));
    case "event":
      return byId(kind, await listEvents(store, subscriptionId, page));
  }
}

/** The order within one second: versions, then invoices and payments as they were created, then events. */
function rankOf(entry: TimelineEntry): number {
  if (entry.kind === "version") return 0;
  return entry.kind === "event" ? Number.MAX_SAFE_INTEGER : entry.record.id;
}

/** A page of the entries of these kinds, newest first. `next` is null on the last page. */
export async function readTimeline(
  store: Store,
  subscriptionId: number,
  { kinds, cursor, limit }: { kinds: TimelineKind[]; cursor: TimelineCursor; limit: number },
): Promise<{ entries: TimelineEntry[]; next: TimelineCursor | null }> {
  const queues = await Promise.all(
    kinds.map((kind) =>
      readEntries(store, subscriptionId, kind, {
        cursor: cursor[kind],
        limit: limit + 1,
        newestFirst: true,
      }),
    ),
  );
  const entries: TimelineEntry[] = [];
  const next = { ...cursor };
  // Taking only the first of each list keeps every kind in its own order, so that its cursor skips nothing.
  for (;;) {
    const heads = queues.flatMap((queue) => queue[0] ?? []);
    const [newest] = heads.sort((a, b) => b.at - a.at || rankOf(b) - rankOf(a));
    if (!newest || entries.length === limit) return { entries, next: newest ? next : null };
    queues[kinds.indexOf(newest.kind)]?.shift();
    entries.push(newest);
    next[newest.kind] = newest.cursor;
  }
}
