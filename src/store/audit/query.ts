import { type Placeholder, type SQL, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { formatId, type RecordKind } from "../../billing/core/ids";
import type { Check, Violation } from "../../billing/reports/audit";
import { compile, type Statement } from "../sql/statements";
import type { Store } from "../store";

/** One page of the audit: the records after one id or number, up to and including another. */
export type Range = { after: number; until: number };

/** Work should be done if it was due by `dueBy`, the merchant's time, or was sent by `sentBy`, the real time. */
export type Deadlines = { dueBy: Time; sentBy: number; wallClock: number };

/** `broken` is a condition on the query's columns, and `message` names them in braces. */
type Rule = { check: Check; broken: string; message: string };

/** A query for the rows that break any of its rules, and the wording of what it finds. */
export type AuditQuery = {
  select: Statement<Range & Deadlines>;
  violationsIn(result: D1Result | undefined): Violation[];
};

/** One query reports no more rows than this, and one audit lists no more. */
export const MAX_VIOLATIONS = 100;

export const AFTER: Placeholder = sql.placeholder("after");
export const UNTIL: Placeholder = sql.placeholder("until");

/** The condition that a column lies in the page. */
export function inRange(column: string): SQL {
  return sql`${sql.raw(column)} > ${AFTER} and ${sql.raw(column)} <= ${UNTIL}`;
}

/** The rule that a stored figure equals what other records make it. */
export function agrees(check: Check, name: string, stored: string, source: string, derived: string): Rule {
  return {
    check,
    broken: `${stored} is not ${derived}`,
    message: `${name} is {${stored}}, but by ${source} it should be {${derived}}`,
  };
}

/**
 * Checks `rows` against the rules. Each row has the `id` of a record of that kind. Only rows that break a rule
 * leave D1.
 */
export function auditQuery(kind: RecordKind, rows: SQL, rules: Rule[]): AuditQuery {
  const verdicts = rules.map(({ broken }, index) => `(${broken}) as broken_${index}`).join(", ");
  const anyBroken = rules.map(({ broken }) => `(${broken})`).join(" or ");
  return {
    select: compile(
      () => sql`with inspected as materialized (${rows})
        select *, ${sql.raw(`${verdicts} from inspected where ${anyBroken} limit ${MAX_VIOLATIONS}`)}`,
    ),
    violationsIn: (result) =>
      ((result?.results ?? []) as Record<string, unknown>[]).flatMap((row) =>
        rules
          .filter((_, index) => row[`broken_${index}`])
          .map(({ check, message }) => ({
            check,
            record: formatId(kind, Number(row.id)),
            message: message.replaceAll(/\{(\w+)\}/g, (_, column) => String(row[column])),
          })),
      ),
  };
}

/** Runs the queries in one batch, so that no commit can fall between the figures that they compare. */
export async function runAuditQueries(
  store: Store,
  queries: AuditQuery[],
  values: Range & Deadlines,
): Promise<Violation[]> {
  const results = await store.d1.batch(queries.map(({ select }) => select(store, values)));
  return queries.flatMap(({ violationsIn }, index) => violationsIn(results[index]));
}
