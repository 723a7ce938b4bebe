import { HOUR } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { Violation } from "../../billing/reports/audit";
import { log, logError } from "../../log";
import { countEntries, type MrrTally, startTally } from "../../store/audit/mrr-tally";
import { AUDIT_PASSES, BY_CUSTOMER, LAST_ID } from "../../store/audit/passes";
import { type Deadlines, MAX_VIOLATIONS, runAuditQueries } from "../../store/audit/query";
import { saveAudit } from "../../store/audit/results";
import { type Merchant, timeOf } from "../../store/merchants/merchants";
import type { Store } from "../../store/store";

/** Where an audit has got to, and how many violations it has met on the way. */
export type AuditCursor = { walk: number; after: number; violationCount: number; mrr: MrrTally };

/** What an audit has found, and where it goes on. The cursor is null once it has seen all the books. */
export type Audit = { violations: Violation[]; violationCount: number; cursor: AuditCursor | null };

/** How much one invocation does. A page takes at most three calls to D1. To a `patient` audit, no work is late. */
export type AuditBudget = { pages: number; pageSize: number; patient?: boolean };

export const REQUEST_BUDGET: AuditBudget = { pages: 140, pageSize: 2000 };

/** Short, so that the daily audit takes turns on the queue with the billing run. */
const JOB_BUDGET: AuditBudget = { ...REQUEST_BUDGET, pages: 20 };

/** How long work may wait before that is a fault. It outlasts a large run, and a gateway's longest backoff. */
export const GRACE: number = HOUR;

function deadlinesOf(merchant: Merchant): Deadlines {
  const wallClock = Date.now();
  // Moving a sandbox's clock makes work old at a stroke, and the run needs real time to get to it.
  const justMoved = (merchant.clockSetAt ?? 0) > wallClock - GRACE;
  return {
    wallClock,
    sentBy: wallClock - GRACE,
    dueBy: justMoved ? -LAST_ID : timeOf(merchant, wallClock) - GRACE,
  };
}

function unexplainedMrr({ id }: Merchant, { left }: MrrTally): Violation[] {
  return Object.entries(left)
    .filter(([, amount]) => amount !== "0")
    .map(([currency, amount]) => ({
      check: "mrr",
      record: formatId("merchant", id),
      message: `The running total of MRR in ${currency} differs by ${amount} from the sum of its entries`,
    }));
}

/** Checks the books against themselves, from the start or from a cursor, as far as one invocation may. */
export async function audit(
  store: Store,
  merchant: Merchant,
  from: AuditCursor | null,
  { pages, pageSize, patient }: AuditBudget = REQUEST_BUDGET,
): Promise<Audit> {
  let { walk, after, violationCount, mrr } = from ?? {
    walk: 0,
    after: 0,
    violationCount: 0,
    mrr: await startTally(store),
  };
  const deadlines = patient ? { wallClock: 0, sentBy: 0, dueBy: -LAST_ID } : deadlinesOf(merchant);
  const violations: Violation[] = [];
  for (
    let page = 0, current = AUDIT_PASSES[walk];
    current && page < pages;
    page++, current = AUDIT_PASSES[walk]
  ) {
    const range = { after, until: await current.pageEnd(store, after, pageSize) };
    const found = await runAuditQueries(store, current.queries, { ...range, ...deadlines });
    const last = range.until === LAST_ID;
    if (current === BY_CUSTOMER) {
      mrr = await countEntries(store, mrr, range);
      if (last) found.push(...unexplainedMrr(merchant, mrr));
    }
    violationCount += found.length;
    violations.push(...found.slice(0, MAX_VIOLATIONS - violations.length));
    [walk, after] = last ? [walk + 1, 0] : [walk, range.until];
  }
  return {
    violations,
    violationCount,
    cursor: walk < AUDIT_PASSES.length ? { walk, after, violationCount, mrr } : null,
  };
}

/** Goes on with the daily audit. Returns how far it has got, or null once its result is kept and logged. */
export async function auditDaily(store: Store, merchant: Merchant, soFar?: Audit): Promise<Audit | null> {
  const {
    violations: latest,
    violationCount,
    cursor,
  } = await audit(store, merchant, soFar?.cursor ?? null, JOB_BUDGET);
  const violations = [...(soFar?.violations ?? []), ...latest].slice(0, MAX_VIOLATIONS);
  if (cursor) return { violations, violationCount, cursor };
  await saveAudit(store, { violations, violationCount, finishedAt: timeOf(merchant, Date.now()) });
  const fields = { merchantId: merchant.id, violationCount };
  if (violationCount === 0) log("audit.passed", fields);
  else logError("audit.failed", "The books disagree", { ...fields, violations: violations.slice(0, 10) });
  return null;
}
