import { env } from "cloudflare:workers";
import { tapD1 } from "../d1-tap";

/** Drizzle quotes the names of tables, which tells the product's statements from a test's own. */
const BY_THE_PRODUCT = /^(?!explain )[\s\S]*\b(from|into|update) "/;

const seen = new Map();
tapD1(env.DB, (statements, send) => {
  for (const { sql, params } of statements)
    if (!seen.has(sql) && BY_THE_PRODUCT.test(sql)) seen.set(sql, params);
  return send();
});

/** The steps of a plan that read a whole table, or build an index because there is none. */
function scansIn(sql, steps) {
  const subqueries = steps.flatMap((step) => /^(?:CO-ROUTINE|MATERIALIZE) (\S+)/.exec(step)?.[1] ?? []);
  return steps.filter((step) => {
    const [, name] =
      /^SCAN (\w+)(?!.*(?:VIRTUAL TABLE|ROW))/.exec(step) ?? /^SEARCH (\w+) USING AUTOMATIC/.exec(step) ?? [];
    // A plan also lists the tables that refer to the one written to, which are read only if a foreign key is broken.
    return name && !subqueries.includes(name) && (sql.includes(`"${name}"`) || sql.includes(`as ${name}`));
  });
}

/** The table scans in the plans of the statements that the product has sent since this was last called. */
export async function tableScans() {
  const statements = [...seen];
  seen.clear();
  if (statements.length === 0) return [];
  const plans = await env.DB.batch(
    statements.map(([sql, params]) => env.DB.prepare(`explain query plan ${sql}`).bind(...(params ?? []))),
  );
  return statements.flatMap(([sql], index) =>
    scansIn(
      sql,
      plans[index].results.map(({ detail }) => detail),
    ).map((step) => `${step} in ${sql}`),
  );
}
