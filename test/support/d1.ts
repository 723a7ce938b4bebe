import { env } from "cloudflare:workers";
import { onTestFinished } from "vitest";
import { addCost, isSounding, tapD1 } from "./d1-tap";

/** What `work` costs in D1 calls and rows. */
export async function costOf(work) {
  const cost = { calls: 0, read: 0, written: 0 };
  const untap = tapD1(env.DB, async (statements, send) => {
    const results = await send();
    if (!isSounding(statements)) addCost(cost, results);
    return results;
  });
  await work().finally(untap);
  return cost;
}

/** Hands the next call that has a statement matching `pattern` to `around`, which may delay, repeat or fail it. */
export function interceptOnce(pattern, around) {
  const seen = { count: 0 };
  const untap = tapD1(env.DB, (statements, send) => {
    if (seen.count > 0 || !statements.some(({ sql }) => pattern.test(sql))) return send();
    seen.count += 1;
    return around(send);
  });
  onTestFinished(untap);
  return seen;
}

/** Every row of the merchant's in every table, to show that a request changed nothing. */
export async function rowsOf(shop) {
  const { results } = await env.DB.prepare(
    "select name from sqlite_master where type = 'table' and sql like '%`merchant_id`%' order by name",
  ).all();
  const tables = await env.DB.batch(
    results.map(({ name }) => env.DB.prepare(`select * from ${name} where merchant_id = ?`).bind(shop.id)),
  );
  const merchant = await env.DB.prepare("select * from merchants where id = ?").bind(shop.id).first();
  return { merchant, ...Object.fromEntries(results.map(({ name }, index) => [name, tables[index].results])) };
}

/** Deletes what earlier test files stored. Ids go on from where they were, so nothing left in memory matches a new record. */
export async function emptyDatabase() {
  const { results } = await env.DB.prepare(
    "select name from sqlite_master where type = 'table' and sql like '%`merchant_id`%'",
  ).all();
  const deletions = [...results.map(({ name }) => name), "merchants"].map((name) => `delete from ${name}`);
  const keepEventIds =
    "insert into sequence select 2, max(id) from events having max(id) on conflict do update set last = max(last, excluded.last)";
  await env.DB.batch(
    ["pragma defer_foreign_keys = on", keepEventIds, ...deletions].map((sql) => env.DB.prepare(sql)),
  );
}
