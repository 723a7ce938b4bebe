import { desc, type SQL, sql } from "drizzle-orm";
import { parseId } from "../../billing/core/ids";
import { customers } from "../schema/customers";
import { subscriptions } from "../schema/subscriptions";
import { listOf } from "../sql/statements";
import type { Store } from "../store";
import { queryViews, type SubscriptionView } from "../subscriptions/views";
import { type Customer, emailKeyOf } from "./customers";

const LAST_CHARACTER = "\u{10FFFF}";

/** A prefix as a range, which an index serves and in which no character is a wildcard. */
function startsWith(column: SQL, prefix: SQL): SQL {
  return sql`${column} >= ${prefix} and ${column} < ${prefix} || ${LAST_CHARACTER}`;
}

/** SQLite folds the case of ASCII letters only, so other scripts are tried in their usual spellings. */
function spellingsOf(text: string): Set<string> {
  const lower = text.toLowerCase();
  const title = lower.replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase());
  const folded = (spelling: string): string => spelling.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return new Set([text, lower, title, text.toUpperCase()].map(folded));
}

/** The bare number serves as well as the prefixed id, since three of the APIs write it so. */
function idIn(kind: "customer" | "subscription", text: string): number {
  return parseId(kind, text) ?? (/^\d{1,15}$/.test(text) ? Number(text) : 0);
}

/** A query for the ids of the table's rows that meet any of the conditions. Each walks an index of its own. */
function anyOf(store: Store, table: SQL, conditions: SQL[], limit: number): SQL {
  // Not a union: D1 allows a compound select only five terms.
  const each = conditions.map(
    (condition) =>
      sql`id in (select id from ${table} where merchant_id = ${store.merchantId} and ${condition} limit ${limit})`,
  );
  return sql`id in (select id from ${table} where ${sql.join(each, sql` or `)})`;
}

/** Customers whose name or email starts with the text, or whose id, user id or username it is. */
export function searchCustomers(store: Store, text: string, limit: number): Promise<Customer[]> {
  const conditions = [
    sql`id = ${idIn("customer", text)}`,
    sql`user_id = ${text}`,
    sql`username = ${text}`,
    startsWith(sql`email_key`, sql`${emailKeyOf(text)}`),
    ...[...spellingsOf(text)].map((spelling) => startsWith(sql`lower(name)`, sql`${spelling}`)),
  ];
  return store.db
    .select()
    .from(customers)
    .where(anyOf(store, sql`${customers}`, conditions, limit))
    .orderBy(desc(customers.id))
    .limit(limit);
}

/** The subscriptions of these customers, and the one whose id or imported id is the text. */
export function searchSubscriptions(
  store: Store,
  text: string,
  customerIds: number[],
  limit: number,
): Promise<SubscriptionView[]> {
  const conditions = [
    sql`id = ${idIn("subscription", text)}`,
    sql`import_id = ${text}`,
    sql`customer_id in ${listOf(customerIds)}`,
  ].map((condition) => sql`${condition} and deleted_at is null`);
  const where = anyOf(store, sql`${subscriptions}`, conditions, limit);
  return queryViews(store, { where, order: desc(subscriptions.id), limit });
}
