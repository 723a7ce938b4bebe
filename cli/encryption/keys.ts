// The encryption keys that the command holds: the current one, the next, and those that were retired.

import { createHash } from "node:crypto";
import { Failure } from "../failure";
import { checkLength, isCi, newSecret } from "../secrets";
import type { Installation } from "./installation";

const RETIRED = "RETIRED_ENCRYPTION_KEY_";

/** The id by which the Worker names a key without revealing it. */
export function idOf(key: string): string {
  return createHash("sha256").update(`perennial key id ${key}`).digest("base64url").slice(0, 16);
}

/** Every key in the environment and then in the kept secrets, the most recently retired first. */
export function heldKeys(installation: Installation): string[] {
  const { OLD_ENCRYPTION_KEY, ENCRYPTION_KEY } = process.env;
  const kept = Object.entries(installation.kept())
    .filter(([name]) => name.includes("ENCRYPTION_KEY"))
    .sort(([a], [b]) => b.localeCompare(a, "en", { numeric: true }))
    .map(([, key]) => key);
  const keys = [OLD_ENCRYPTION_KEY, ENCRYPTION_KEY, ...kept];
  return [...new Set(keys.flatMap((key) => (key ? [key] : [])))];
}

/** The key to rotate to: that of an unfinished rotation, or else the environment's, or else a new one. */
export function nextKey(installation: Installation): string {
  const unfinished = installation.kept().NEW_ENCRYPTION_KEY;
  const given = process.env.NEW_ENCRYPTION_KEY || undefined;
  if (unfinished && given && given !== unfinished)
    throw new Failure(
      "A rotation to another key is unfinished. Unset NEW_ENCRYPTION_KEY to finish it first.",
    );
  if (!unfinished && !given && isCi()) {
    throw new Failure(
      "Set NEW_ENCRYPTION_KEY in the environment, from your CI's secret store. A key made up here would be lost with the disk.",
    );
  }
  const key = unfinished ?? given ?? newSecret();
  checkLength("NEW_ENCRYPTION_KEY", key);
  return key;
}

/** Keeps a key for good, because backups made while it was in use can be read only with it. */
export function retire(installation: Installation, key: string): void {
  const kept = installation.kept();
  let number = 1;
  while (![undefined, key].includes(kept[RETIRED + number])) number++;
  installation.keep({ [RETIRED + number]: key });
}
