import type { Env } from "../../env";
import { decrypt, encrypt } from "../../secrets";
import { NO_MERCHANT } from "../../store/merchants/directory";
import { replaceSealed, SEALED_COLUMNS, sealedAfter } from "../../store/operations/sealed";
import { storeOf } from "../../store/store";

/** Which of the encrypted columns is being gone through, and how far. */
export type SealedCursor = { column: number; afterRow: number };

/** Moves a page of stored secrets from the spare key to the deployment's. Those that neither opens are `unreadable`. */
export async function reencrypt(
  env: Env,
  cursor: SealedCursor,
): Promise<{ reencrypted: number; unreadable: number; next: SealedCursor | null }> {
  const store = storeOf(env, NO_MERCHANT);
  const column = SEALED_COLUMNS[cursor.column];
  if (!column) return { reencrypted: 0, unreadable: 0, next: null };
  const page = await sealedAfter(store, column, cursor.afterRow);
  const open = (key: string | undefined, text: string): Promise<string | null> =>
    decrypt({ ENCRYPTION_KEY: key ?? "" }, text).catch(() => null);
  const replacements = [];
  let unreadable = 0;
  for (const { row, text } of page) {
    if (text === "" || (await open(env.ENCRYPTION_KEY, text)) !== null) continue;
    const plain = await open(env.SPARE_ENCRYPTION_KEY, text);
    if (plain === null) unreadable += 1;
    else replacements.push({ row, was: text, text: await encrypt(env, plain) });
  }
  await replaceSealed(store, column, replacements);
  const last = page.at(-1);
  const next = last ? { ...cursor, afterRow: last.row } : { column: cursor.column + 1, afterRow: 0 };
  return {
    reencrypted: replacements.length,
    unreadable,
    next: next.column < SEALED_COLUMNS.length ? next : null,
  };
}
