import type { Time } from "../core/calendar";

/** What the audit checks. */
export const CHECKS = [
  "one_invoice_per_period",
  "gapless_numbers",
  "totals",
  "invoice_reconciles",
  "payment_reconciles",
  "balance_reconciles",
  "credit_is_funded",
  "gateway_reconciles",
  "mrr",
  "counts",
  "overdue",
  "set_aside",
  "stuck_payment",
] as const;

export type Check = (typeof CHECKS)[number];

/** A place where the records disagree with each other. `record` is a prefixed id. */
export type Violation = { check: Check; record: string; message: string };

/** A finished audit. `violations` holds the first of the `violationCount` that were found. */
export type AuditResult = { violations: Violation[]; violationCount: number; finishedAt: Time };
