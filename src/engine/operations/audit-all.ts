import type { Check, Violation } from "../../billing/reports/audit";
import type { Env } from "../../env";
import { findMerchant, merchantIds } from "../../store/merchants/directory";
import { storeOf } from "../../store/store";
import { type AuditCursor, audit, REQUEST_BUDGET } from "../reports/audit";

/** The merchants up to `afterId` are done, and the next has been audited as far as `within`. */
export type DeploymentAuditCursor = { afterId: number; within: AuditCursor | null };

/** These are about work that is waiting, and say nothing of whether the books are whole. */
const ABOUT_WAITING: ReadonlySet<Check> = new Set([
  "overdue",
  "set_aside",
  "stuck_payment",
  "gateway_reconciles",
]);

/** Checks a part of one merchant's books against themselves. Following the cursor checks every merchant's. */
export async function auditAll(
  env: Env,
  { afterId, within }: DeploymentAuditCursor,
): Promise<{ merchantId: number | null; violations: Violation[]; next: DeploymentAuditCursor | null }> {
  const [id, following] = await merchantIds(env, afterId, 2);
  const merchant = id === undefined ? null : await findMerchant(env, id);
  if (!merchant) return { merchantId: null, violations: [], next: null };
  const { violations, cursor } = await audit(storeOf(env, merchant.id), merchant, within, {
    ...REQUEST_BUDGET,
    patient: true,
  });
  const afterThis = following === undefined ? null : { afterId: merchant.id, within: null };
  return {
    merchantId: merchant.id,
    violations: violations.filter(({ check }) => !ABOUT_WAITING.has(check)),
    next: cursor ? { afterId, within: cursor } : afterThis,
  };
}
