import { eq } from "drizzle-orm";
import type { AuditResult } from "../../billing/reports/audit";
import { audits } from "../schema/reports";
import type { Store } from "../store";

/** Keeps the daily audit's result, in place of the one before. */
export async function saveAudit({ db, merchantId }: Store, result: AuditResult): Promise<void> {
  await db
    .insert(audits)
    .values({ merchantId, ...result })
    .onConflictDoUpdate({ target: audits.merchantId, set: result });
}

/** The last daily audit to have finished, if any has. */
export async function readAudit({ db, merchantId }: Store): Promise<AuditResult | undefined> {
  return (await db.select().from(audits).where(eq(audits.merchantId, merchantId)))[0];
}
