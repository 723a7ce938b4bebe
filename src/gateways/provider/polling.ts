import { HOUR, type Time } from "../../billing/core/calendar";
import type { Transaction } from "../../billing/model/payment";

const [SOONEST, LATEST] = [60_000, 6 * HOUR];

/**
 * When to ask again about a transaction that is under way, in case no webhook comes. The wait grows with its age,
 * since a card takes seconds and a bank debit days.
 */
export function nextLook({ createdAt }: Transaction, now: Time): Time {
  return now + Math.min(LATEST, Math.max(SOONEST, now - createdAt));
}

/** When a page that expires at a real time will have done so, by the merchant's clock. */
export function afterExpiry(expiresAt: number, now: Time): Time {
  return now + Math.ceil(Math.max(SOONEST, expiresAt - Date.now()) / 1000) * 1000;
}
