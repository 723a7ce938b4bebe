import { and, asc, eq, gt, gte, inArray, isNotNull, isNull, sql } from "drizzle-orm";
import type { Env } from "../../env";
import { latestEventOf } from "../outbox/destinations";
import { gateways } from "../schema/gateways";
import { allowedOrigins, audiences, keys, merchants } from "../schema/merchants";
import { deliveries, destinations } from "../schema/outbox";
import { sandboxTransactions } from "../schema/sandbox";
import { subscriptions } from "../schema/subscriptions";
import { compile, listOf, type Row, rowsOf } from "../sql/statements";
import { queriesOn, storeOf } from "../store";
import { type Merchant, merchantOf } from "./merchants";

// The only queries that are not scoped to a merchant: they are how a request or a cron tick finds one.

/** A store for work that belongs to no merchant yet. It can take ids, and sees nobody's records. */
export const NO_MERCHANT = 0;

const selectKey = compile<{ hash: string }>(
  () => sql`select ${merchants}.*, ${keys.id} as key_id, ${keys.name} as key_name, ${keys.type} as key_type, ${keys.permissions} as key_permissions
    from ${keys} join ${merchants} on ${merchants.id} = ${keys.merchantId}
    where ${and(eq(keys.hash, sql.placeholder("hash")), isNull(keys.revokedAt))}`,
);

export type KeyHolder = {
  merchant: Merchant;
  key: Pick<Row<typeof keys>, "id" | "name" | "type" | "permissions">;
};

/** The unrevoked key with this hash, and its merchant. */
export async function findKey(env: Env, hash: string): Promise<KeyHolder | null> {
  type Columns = {
    key_id: number;
    key_name: string;
    key_type: KeyHolder["key"]["type"];
    key_permissions: string;
  };
  const result = await selectKey(storeOf(env, NO_MERCHANT), { hash }).all<Columns>();
  const [[merchant], [key]] = [rowsOf(merchants, result), result.results];
  if (!merchant || !key) return null;
  return {
    merchant: merchantOf(merchant),
    key: {
      id: key.key_id,
      name: key.key_name,
      type: key.key_type,
      permissions: JSON.parse(key.key_permissions),
    },
  };
}

/** The merchant of that id, if there is one. */
export async function findMerchant(env: Env, id: number): Promise<Merchant | null> {
  const [row] = await queriesOn(env.DB).select().from(merchants).where(eq(merchants.id, id));
  return row ? merchantOf(row) : null;
}

/** The merchants that hold any of these audiences at an outside issuer, the longest-standing first. */
export async function findAudienceHolders(env: Env, issuer: string, named: string[]): Promise<Merchant[]> {
  const rows = await queriesOn(env.DB)
    .select({ merchant: merchants })
    .from(audiences)
    .innerJoin(merchants, eq(merchants.id, audiences.merchantId))
    .where(and(eq(audiences.issuer, issuer), inArray(audiences.audience, listOf(named))))
    .orderBy(asc(audiences.claimedAt));
  return rows.map(({ merchant }) => merchantOf(merchant));
}

/** Whether any merchant lists this origin. */
export async function isOriginAllowed(env: Env, origin: string): Promise<boolean> {
  const rows = await queriesOn(env.DB)
    .select({ origin: allowedOrigins.origin })
    .from(allowedOrigins)
    .where(eq(allowedOrigins.origin, origin))
    .limit(1);
  return rows.length > 0;
}

/** The tables whose rows a visitor reaches by an unguessable token. */
const TOKEN_HOLDERS = {
  purchase: { table: subscriptions, token: subscriptions.purchaseToken },
  sandboxPage: { table: sandboxTransactions, token: sandboxTransactions.pageToken },
};

/** The id of the record that has this token, and its merchant. */
export async function findByToken(
  env: Env,
  kind: keyof typeof TOKEN_HOLDERS,
  token: string,
): Promise<{ id: number; merchant: Merchant } | null> {
  const holder = TOKEN_HOLDERS[kind];
  const [row] = await queriesOn(env.DB)
    .select({ id: holder.table.id, merchant: merchants })
    .from(holder.table)
    .innerJoin(merchants, eq(merchants.id, holder.table.merchantId))
    .where(eq(holder.token, token));
  return row ? { id: row.id, merchant: merchantOf(row.merchant) } : null;
}

/** The ids of up to `limit` merchants after `afterId`. */
export async function merchantIds(env: Env, afterId: number, limit: number): Promise<number[]> {
  const rows = await queriesOn(env.DB)
    .select({ id: merchants.id })
    .from(merchants)
    .where(gt(merchants.id, afterId))
    .orderBy(asc(merchants.id))
    .limit(limit);
  return rows.map(({ id }) => id);
}

/** The same merchants, each with how many of its subscriptions the run could claim, counted up to `most`. */
export async function backlogs(
  env: Env,
  page: { afterId: number; limit: number },
  wallClock: number,
  most: number,
): Promise<{ id: number; due: number }[]> {
  const count = (condition: ReturnType<typeof sql>): ReturnType<typeof sql> =>
    sql`(select count(*) from (select 1 from ${subscriptions} where merchant_id = m.id and ${condition} limit ${most}))`;
  return queriesOn(env.DB).all(sql`
    select id, iif(advancing_until > ${wallClock}, 0,
      ${count(sql`held_until = 0 and due_at <= coalesce(${wallClock} + m.clock_offset, m.clock_at)`)} +
      ${count(sql`held_until between 1 and ${wallClock} and due_at is not null`)}) as due
    from ${merchants} as m where id > ${page.afterId} order by id limit ${page.limit}`);
}

/** The same merchants, each with whether it has a webhook or an email that is due and has not gone. */
export async function undelivered(
  env: Env,
  page: { afterId: number; limit: number },
  wallClock: number,
): Promise<{ id: number; waiting: 0 | 1 }[]> {
  return queriesOn(env.DB).all(sql`
    select id, exists (select 1 from ${destinations} as d where merchant_id = m.id and disabled_reason is null and (
      cursor < ${latestEventOf(sql`m.id`)} or exists (select 1 from ${deliveries} indexed by deliveries_due
        where merchant_id = m.id and destination_id = d.id and next_attempt_at <= ${wallClock}))) as waiting
    from ${merchants} as m where id > ${page.afterId} order by id limit ${page.limit}`);
}

/** The first connected gateway, of any merchant, whose id is at least `fromId`. */
export async function nextGateway(env: Env, fromId: number): Promise<Row<typeof gateways> | undefined> {
  const rows = await queriesOn(env.DB)
    .select()
    .from(gateways)
    .where(and(gte(gateways.id, fromId), isNotNull(gateways.secrets)))
    .orderBy(asc(gateways.id))
    .limit(1);
  return rows[0];
}
