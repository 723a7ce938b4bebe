// A full database stops billing for every merchant, so what can wait is refused before that.

import { refuse } from "../../billing/core/refusal";
import type { Env } from "../../env";
import { recentControls } from "./controls";

/** D1's limit on the paid plan, which cannot be raised. */
const LIMIT_BYTES = 10_000_000_000;

const WARN_AT_PERCENT = 70;
const REFUSE_AT_PERCENT = 90;

/** The size at which the database is full. */
export function databaseLimitOf(env: Env): number {
  return Number(env.DATABASE_LIMIT_BYTES) > 0 ? Number(env.DATABASE_LIMIT_BYTES) : LIMIT_BYTES;
}

function percentUsed(env: Env, bytes: number | null): number {
  return Math.floor((100 * (bytes ?? 0)) / databaseLimitOf(env));
}

/** What to tell a person about a database of this size, or null while it has plenty of room. */
export function sizeWarning(env: Env, bytes: number | null): string | null {
  const percent = percentUsed(env, bytes);
  if (percent < WARN_AT_PERCENT) return null;
  return `The database is ${percent}% full. From ${REFUSE_AT_PERCENT}%, usage and imports are refused, so that billing still has room`;
}

/** Refuses when the database is nearly full. */
export async function requireRoom(env: Env): Promise<void> {
  const { databaseBytes } = await recentControls(env);
  if (percentUsed(env, databaseBytes) >= REFUSE_AT_PERCENT)
    refuse("database_nearly_full", sizeWarning(env, databaseBytes) ?? "");
}
