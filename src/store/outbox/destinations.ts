import { and, eq, type SQL, sql } from "drizzle-orm";
import { wrongState } from "../../billing/core/refusal";
import type { EventType } from "../../billing/model/event";
import { messageOf } from "../../log";
import { readIdempotencyRecord, writeIdempotencyRecord } from "../idempotency/records";
import { fence, merchants, sequence } from "../schema/merchants";
import { destinations } from "../schema/outbox";
import { events } from "../schema/subscriptions";
import { createRecord, findRecord, listRecords, type Page, type PageRequest } from "../sql/records";
import { takeIds } from "../sql/sequence";
import { compile, MERCHANT, type Row } from "../sql/statements";
import type { Store } from "../store";

export type Destination = Row<typeof destinations>;

/** Bounds the fan-out of one commit. */
export const MAX_ENDPOINTS = 20;

const ENDPOINTS = sql`${destinations} where merchant_id = ${MERCHANT} and channel = 'webhook'`;

/** The id of a merchant's newest event, or 0. */
export function latestEventOf(merchantId: SQL | typeof MERCHANT): SQL {
  return sql`(select coalesce(max(id), 0) from ${events} where merchant_id = ${merchantId})`;
}

const checkLimit = compile(
  () =>
    sql`insert into ${fence} select 'endpoints' where (select count(*) from ${ENDPOINTS}) > ${MAX_ENDPOINTS}`,
);
const startAtLatest = compile(
  () => sql`update ${destinations} set cursor = ${latestEventOf(MERCHANT)}
    where merchant_id = ${MERCHANT} and channel = 'webhook' and cursor < 0`,
);
const noteWebhooks = compile(
  () =>
    sql`update ${merchants} set has_webhooks = exists (select 1 from ${ENDPOINTS}) where id = ${MERCHANT}`,
);

/** Stores a webhook endpoint, which is sent the events that come after it. */
export async function insertEndpoint(
  store: Store,
  values: Pick<Destination, "url" | "description" | "types" | "secret" | "createdAt">,
): Promise<Destination> {
  const also = [checkLimit, startAtLatest, noteWebhooks].map((statement) => statement(store, {}));
  const record = { ...values, channel: "webhook", cursor: -1, restingUntil: 0 } as const;
  return createRecord(store, destinations, record, also).catch((error) => {
    if (!messageOf(error).includes("constraint failed: fence")) throw error;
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

const deleteById = compile<{ id: number }>(
  () => sql`delete from ${ENDPOINTS} and id = ${sql.placeholder("id")}`,
);

/** Deletes a webhook endpoint, and says whether there was one. Its deliveries stay in the log. */
export async function deleteEndpoint(store: Store, id: number): Promise<boolean> {
  const receipt = store.nextReceipt?.();
  if (await readIdempotencyRecord(store, receipt)) return true;
  if (!(await findEndpoint(store, id))) return false;
  await store.d1.batch([
    deleteById(store, { id }),
    noteWebhooks(store, {}),
    ...writeIdempotencyRecord(store, receipt, [id]),
  ]);
  return true;
}

const rotate = compile<{ id: number; secret: string; until: number }>(
  () => sql`update ${destinations} set old_secret = secret, old_secret_until = ${sql.placeholder("until")},
    secret = ${sql.placeholder("secret")} where id = ${sql.placeholder("id")} and +merchant_id = ${MERCHANT} and channel = 'webhook'`,
);

/** Gives an endpoint a new secret. A retry must not do it again: that would drop the secret that is in use. */
export async function replaceSecret(
  store: Store,
  values: { id: number; secret: string; until: number },
): Promise<Destination | undefined> {
  const receipt = store.nextReceipt?.();
  if (!(await readIdempotencyRecord(store, receipt)))
    await store.d1.batch([rotate(store, values), ...writeIdempotencyRecord(store, receipt, [values.id])]);
  return findEndpoint(store, values.id);
}

const upsertMailer = compile<{ types: string; now: number }>(
  () => sql`insert into ${destinations} (id, merchant_id, channel, url, secret, types, cursor, resting_until, created_at)
    select last, ${MERCHANT}, 'email', '', '', ${sql.placeholder("types")}, ${latestEventOf(MERCHANT)}, 0, ${sql.placeholder("now")}
    from ${sequence} where id = 1
    on conflict do update set disabled_reason = null, cursor = iif(disabled_reason is null, cursor, excluded.cursor)`,
);
const disableMailer = compile(
  () =>
    sql`update ${destinations} set disabled_reason = 'requested' where merchant_id = ${MERCHANT} and channel = 'email'`,
);

/** Statements that have events of these types mailed from now on, or with null stop the mail. */
export function writeMailer(store: Store, types: EventType[] | null): D1PreparedStatement[] {
  if (types === null) return [disableMailer(store, {})];
  return [
    takeIds(store, { count: 1 }),
    upsertMailer(store, { types: JSON.stringify(types), now: Date.now() }),
  ];
}

/** The ids of the merchant's destinations that are enabled. */
export async function enabledDestinations(store: Store): Promise<number[]> {
  const rows = await store.db
    .select({ id: destinations.id })
    .from(destinations)
    .where(and(eq(destinations.merchantId, store.merchantId), sql`disabled_reason is null`))
    .limit(MAX_ENDPOINTS + 1);
  return rows.map(({ id }) => id);
}
