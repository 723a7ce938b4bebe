import { HOUR, type Time } from "../../billing/core/calendar";
import type { Transaction } from "../../billing/model/payment";
import { CallFailure } from "./calls";

/** Part of a provider's list. `next` is the cursor of the page after it, if that could hold what is sought. */
export type ProviderListPage<T> = { entries: T[]; next: string | undefined };

const MAX_PAGES = 5;

/** Nothing at the provider that is older than this can be the transfer, even if its clock is far off ours. */
export function earliestFor({ keyedAt }: Transaction): Time {
  return keyedAt - HOUR;
}

/** Pages through a list. Null means that all of it was read; a list too long for that proves nothing. */
export async function search<T>(
  pageAfter: (cursor: string | undefined) => Promise<ProviderListPage<T>>,
  wanted: (entry: T) => boolean,
): Promise<T | null> {
  let cursor: string | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const { entries, next } = await pageAfter(cursor);
    const match = entries.find(wanted);
    if (match || !next) return match ?? null;
    cursor = next;
  }
  throw new CallFailure("inconclusive", `It is not on the first ${MAX_PAGES} pages of the provider's list`);
}
