import { messageOf } from "../../log";

/**
 * The constraint that a failed write broke, or null for any other error. D1 gives no error codes, so this is
 * the one place that reads its messages. A check is named as in the schema ("coupon_limit"), and a unique index
 * or a NOT NULL by its columns ("coupons.merchant_id, coupons.code_key").
 */
export function brokenConstraint(error: unknown): string | null {
  return /constraint failed: ([\w.]+(?:, [\w.]+)*)/.exec(messageOf(error))?.[1] ?? null;
}

/** The primary key of the table of idempotency records. */
export const IDEMPOTENCY_RECORD_KEY = "receipts.merchant_id, receipts.key";

/** Whether ids were refused because the database has gone back in time. */
export function isRewound(error: unknown): boolean {
  return brokenConstraint(error) === "sequence.last";
}
