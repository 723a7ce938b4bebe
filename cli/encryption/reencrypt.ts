// The Worker's side of a rotation: which keys it has, and re-encrypting what it stores.

import { getter, poster } from "../api";
import { Failure } from "../failure";
import { count } from "../progress";
import type { Installation } from "./installation";

/** The ids of the key that the Worker encrypts with, and of the spare that it can also decrypt with. */
export type KeyIds = { keyId: string; spareKeyId: string | null };

type Tally = { reencrypted: number; unreadable: number };

const MOST_PASSES = 10;

/** Asks the Worker which keys it has. */
export async function keysInUse(installation: Installation): Promise<KeyIds> {
  const { url, adminToken } = await installation.connect();
  return getter(url, adminToken)("/api/admin/encryption");
}

/** Refuses to go on if the Worker has answered with other keys than it was given. */
export function expectKeys(actual: KeyIds, expected: KeyIds): void {
  if (actual.keyId === expected.keyId && actual.spareKeyId === expected.spareKeyId) return;
  throw new Failure(
    "The Worker does not have the keys that it was given. Check that --url and --config name the same Worker " +
      "and that nobody else is rotating its key, then run this again.",
  );
}

/** Re-encrypts until a whole pass finds nothing to do. Gives the number of secrets that neither key opens. */
export async function reencrypt(installation: Installation, keys: KeyIds): Promise<number> {
  for (let passes = 0; passes < MOST_PASSES; passes++) {
    const { reencrypted, unreadable } = await pass(installation, keys);
    if (reencrypted === 0) return unreadable;
    console.log(`Secrets re-encrypted: ${count(reencrypted)}`);
  }
  throw new Failure("Secrets are still being stored under the old key. Run this again in a few minutes.");
}

async function pass(installation: Installation, keys: KeyIds): Promise<Tally> {
  const { url, adminToken } = await installation.connect();
  const post = poster(url, adminToken);
  const tally = { reencrypted: 0, unreadable: 0 };
  let cursor: string | undefined;
  do {
    const page = await post<Tally & KeyIds & { nextCursor: string | null }>("/api/admin/reencrypt", {
      cursor,
    });
    expectKeys(page, keys);
    tally.reencrypted += page.reencrypted;
    tally.unreadable += page.unreadable;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  return tally;
}
