import type { SQLWrapper } from "drizzle-orm";
import { and, eq, exists, isNull, type SQL, sql } from "drizzle-orm";
import { wrongState } from "../../billing/core/refusal";
import type { EventType } from "../../billing/model/event";
import { fence, merchants, sequence } from "../schema/merchants";
import { destinations } from "../schema/outbox";
import { events } from "../schema/subscriptions";
import { brokenConstraint } from "../sql/errors";
import { findRecord, listRecords, type Page, type PageRequest } from "../sql/records";
import { takeIds } from "../sql/sequence";
import type { Row } from "../sql/statements";
import { prepare } from "../sql/statements";
import type { Store } from "../store";
import type { Writer } from "../write/once";
import { createRecord } from "../write/records";

export type Destination = Row<typeof destinations>;

/** Bounds the fan-out of one commit. */
export const MAX_ENDPOINTS = 20;

function ofChannel({ merchantId }: Store, channel: Destination["channel"]): SQL | undefined {
  return and(eq(destinations.merchantId, merchantId), eq(destinations.channel, channel));
}

/** The id of a merchant's newest event, or 0. */
export function latestEventOf(merchantId: SQLWrapper | number): SQL {
  return sql`(select coalesce(max(id), 0) from ${events} where merchant_id = ${merchantId})`;
}

/** Keeps the merchant's `hasWebhooks` in step with its endpoints. */
function updateHasWebhooks(store: Store): D1PreparedStatement {
  const { db, merchantId } = store;
  const hasWebhooks = exists(
    db.select({ id: destinations.id }).from(destinations).where(ofChannel(store, "webhook")),
  );
  return prepare(store, db.update(merchants).set({ hasWebhooks }).where(eq(merchants.id, merchantId)));
}

/** A new endpoint's cursor until, later in the same batch, it is moved to the newest event. */
const UNSET_CURSOR = -1;

/** Stores a webhook endpoint, which is sent the events that come after it. */
export async function insertEndpoint(
  writer: Writer,
  values: Pick<Destination, "url" | "description" | "types" | "secret" | "createdAt">,
): Promise<Destination> {
  const { store } = writer;
  const { db, merchantId } = store;
  const endpoints = ofChannel(store, "webhook");
  const checkLimit = db
    .insert(fence)
    .select(sql`select 'endpoints' where ${db.$count(destinations, endpoints)} > ${MAX_ENDPOINTS}`);
  const startAtLatest = db
    .update(destinations)
    .set({ cursor: latestEventOf(merchantId) })
    .where(and(endpoints, eq(destinations.cursor, UNSET_CURSOR)));
  const also = [prepare(store, checkLimit), prepare(store, startAtLatest), updateHasWebhooks(store)];
  const record = { ...values, channel: "webhook", cursor: UNSET_CURSOR, restingUntil: 0 } as const;
  return createRecord(writer, destinations, record, also).catch((error) => {
    if (brokenConstraint(error) !== "fence") throw error;
    return wrongState("too_many_endpoints", `A merchant may have at most ${MAX_ENDPOINTS} webhook endpoints`);
  });
}

/** A page of the merchant's webhook endpoints. */
export function listEndpoints(store: Store, page: PageRequest): Promise<Page<Destination>> {
  return listRecords(store, destinations, page, { channel: "webhook" });
}

/** The merchant's webhook endpoint with that id. */
export function findEndpoint(store: Store, id: number): Promise<Destination | undefined> {
  return findRecord(store, destinations, { id, channel: "webhook" });
}

/** Statements that delete a webhook endpoint. Its deliveries stay in the log. */
export function deleteEndpoint(store: Store, id: number): D1PreparedStatement[] {
  const endpoint = and(ofChannel(store, "webhook"), eq(destinations.id, id));
  return [prepare(store, store.db.delete(destinations).where(endpoint)), updateHasWebhooks(store)];
}

/** A statement that gives an endpoint a new secret, and keeps the old one signing until `oldSecretUntil`. */
export function replaceSecret(
  store: Store,
  id: number,
  values: Pick<Destination, "secret" | "oldSecretUntil">,
): D1PreparedStatement {
  const endpoint = and(ofChannel(store, "webhook"), eq(destinations.id, id));
  const update = store.db.update(destinations).set({ ...values, oldSecret: sql`${destinations.secret}` });
  return prepare(store, update.where(endpoint));
}

/** Statements that have events of these types emailed from now on, or with null stop the emails. */
export function writeMailer(store: Store, types: EventType[] | null): D1PreparedStatement[] {
  const { db, merchantId } = store;
  if (types === null) {
    const disable = db
      .update(destinations)
      .set({ disabledReason: "requested" })
      .where(ofChannel(store, "email"));
    return [prepare(store, disable)];
  }
  const upsert = db
    .insert(destinations)
    .values({
      id: sql`(select last from ${sequence} where id = 1)`,
      merchantId,
      channel: "email",
      url: "",
      secret: "",
      types,
      cursor: latestEventOf(merchantId),
      restingUntil: 0,
      createdAt: Date.now(),
    })
    .onConflictDoUpdate({
      target: destinations.merchantId,
      targetWhere: sql`channel = 'email'`,
      set: {
        types,
        disabledReason: null,
        cursor: sql`iif(disabled_reason is null, cursor, excluded.cursor)`,
      },
    });
  return [takeIds(store, { count: 1 }), prepare(store, upsert)];
}

/** The ids of the merchant's destinations that are enabled. */
export async function enabledDestinations(store: Store): Promise<number[]> {
  const rows = await store.db
    .select({ id: destinations.id })
    .from(destinations)
    .where(and(eq(destinations.merchantId, store.merchantId), isNull(destinations.disabledReason)))
    .limit(MAX_ENDPOINTS + 1);
  return rows.map(({ id }) => id);
}
