// Each step is chosen from the keys that the Worker reports, so a run that was killed is finished by the next.

import { Failure } from "../failure";
import { count } from "../progress";
import type { Installation } from "./installation";
import { heldKeys, idOf, nextKey, retire } from "./keys";
import { expectKeys, type KeyIds, keysInUse, reencrypt } from "./reencrypt";

/**
 * Replaces the key. The Worker's (key, spare) go from (old, none) to (old, new), (new, old) and (new, none).
 * Parts of the Worker may be one step apart, and each can still read whatever the other writes.
 */
export async function rotate(installation: Installation): Promise<void> {
  const next = nextKey(installation);
  let keys = await keysInUse(installation);
  if (keys.keyId !== idOf(next)) keys = await switchTo(next, installation, keys);

  const previous = installation.kept().ENCRYPTION_KEY;
  if (previous && previous !== next) retire(installation, previous);
  installation.keep({ ENCRYPTION_KEY: next });

  const unreadable = await drain(installation, keys);
  if (unreadable === 0) await dropSpare(installation, keys);
  installation.keep({ NEW_ENCRYPTION_KEY: null });
  console.log(`The encryption key is now ${keys.keyId}. Back up ${installation.file}, which holds it.`);
  if (unreadable > 0) throw unreadableFailure(unreadable);
}

/** Makes restored data readable, by trying each older key as the spare until no secret is left unread. */
export async function recover(installation: Installation): Promise<void> {
  let keys = await keysInUse(installation);
  const tried = [keys.keyId, keys.spareKeyId];
  const older = heldKeys(installation).filter((key) => !tried.includes(idOf(key)));
  let unreadable = await drain(installation, keys);
  for (const key of older) {
    if (unreadable === 0) break;
    console.log(`Trying the key ${idOf(key)} on the secrets that cannot be read: ${count(unreadable)}`);
    await installation.setKeys({ SPARE_ENCRYPTION_KEY: key });
    keys = { keyId: keys.keyId, spareKeyId: idOf(key) };
    unreadable = await drain(installation, keys);
  }
  if (unreadable > 0) throw unreadableFailure(unreadable);
  await dropSpare(installation, keys);
  console.log(`Every stored secret is encrypted with the current key, ${keys.keyId}.`);
}

async function switchTo(next: string, installation: Installation, keys: KeyIds): Promise<KeyIds> {
  const current = heldKeys(installation).find((key) => idOf(key) === keys.keyId);
  if (current === undefined) {
    throw new Failure(
      `The Worker's key, ${keys.keyId}, is not in ${installation.file}. Set ENCRYPTION_KEY to it. Nothing was changed.`,
    );
  }
  // Kept before the Worker is given it: Cloudflare never gives a secret back.
  installation.keep({ NEW_ENCRYPTION_KEY: next });

  if (keys.spareKeyId !== idOf(next)) {
    // Some secrets may still depend on the spare that is about to be replaced.
    if (keys.spareKeyId !== null) await drain(installation, keys);
    console.log(`Giving the Worker the new key, ${idOf(next)}, to decrypt with`);
    await installation.setKeys({ SPARE_ENCRYPTION_KEY: next });
  }
  await installation.settle();
  const { keyId, spareKeyId } = await keysInUse(installation);
  const switched = { keyId: idOf(next), spareKeyId: keys.keyId };
  // A run that was killed may have made the switch just before this one first asked.
  if (keyId === switched.keyId) return { keyId, spareKeyId };
  expectKeys({ keyId, spareKeyId }, { keyId: keys.keyId, spareKeyId: idOf(next) });

  retire(installation, current);
  console.log("Switching the Worker to encrypt with the new key");
  await installation.setKeys({ ENCRYPTION_KEY: next, SPARE_ENCRYPTION_KEY: current });
  return switched;
}

/** Moves every secret off the spare. Gives the number that neither key opens. */
async function drain(installation: Installation, keys: KeyIds): Promise<number> {
  if (keys.spareKeyId !== null) await installation.settle();
  // A part of the Worker that still has the keys the other way round would re-encrypt in the wrong direction.
  expectKeys(await keysInUse(installation), keys);
  return reencrypt(installation, keys);
}

async function dropSpare(installation: Installation, keys: KeyIds): Promise<void> {
  if (keys.spareKeyId === null) return;
  console.log("Removing the spare key from the Worker");
  await installation.setKeys({ SPARE_ENCRYPTION_KEY: null });
}

function unreadableFailure(unreadable: number): Failure {
  return new Failure(
    `Stored secrets that cannot be read: ${count(unreadable)}. Run this with --recover, and with OLD_ENCRYPTION_KEY ` +
      "set if their key is not kept here. If that key is lost, connect those gateways again and rotate those " +
      "webhook secrets first.",
  );
}
