import { HOUR, type Time } from "../../billing/core/calendar";
import type { Transaction } from "../../billing/model/payment";
import { CallFailure } from "./calls";

/** One page of a provider's list. `next` is the cursor of the following page, if that could still hold a match. */
export type ProviderListPage<T> = { entries: T[]; next: string | undefined };

const MAX_PAGES = 5;

/**
 * The earliest time at which the provider can have created the transaction, allowing for a clock that is far off
 * ours.
 */
export function earliestFor({ keyedAt }: Transaction): Time {
  return keyedAt - HOUR;
}

/** Searches a list page by page. Returns null only if it read all of it, and throws if the list is too long. */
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

/** All of a list. It throws if the list is too long. */
export async function listAll<T>(
  pageAfter: (cursor: string | undefined) => Promise<ProviderListPage<T>>,
): Promise<T[]> {
  const all: T[] = [];
  await search(pageAfter, (entry) => {
    all.push(entry);
    return false;
  });
  return all;
}
