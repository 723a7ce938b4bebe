// Cancelling: revoking, for the subscription and for add-ons. With nothing to revoke, it changes nothing.

import { bill } from "./documents";
import { feesOf, isCutShort } from "./items";
import { billTheRest } from "./proration";
import type { Fee, Item, Subscription } from "./state";

export function revoke(s: Subscription): boolean {
  if (s.endedAt !== null) return false;
  if (s.cancelAt === null) return true;
  s.cancelAt = null;
  if (s.pause === null) billWhatWasCutShort(s, feesOf(s), s.now);
  return true;
}

export function revokeAddOn(s: Subscription, addOn: Item): boolean {
  if (s.endedAt !== null) return false;
  if (addOn.endsAt === null) return true;
  addOn.endsAt = null;
  s.version++;
  if (s.pause === null) billWhatWasCutShort(s, addOn.fees, s.now);
  return true;
}

/** After a revocation in a pause, the invoice is issued when the unbilled time begins. */
export function unbilledTimeBeginsAt(s: Subscription): number {
  return Math.min(...feesOf(s).map((fee) => (isCutShort(s, fee) ? fee.billedUntil : Infinity)));
}

export function billUnbilledTime(s: Subscription, at: number): void {
  const unbilled = feesOf(s).filter((fee) => fee.billedUntil <= at);
  billWhatWasCutShort(s, unbilled, at);
}

function billWhatWasCutShort(s: Subscription, fees: Fee[], at: number): void {
  const short = fees.filter((fee) => isCutShort(s, fee));
  bill(s, billTheRest(s, short, at), at, "change");
}
