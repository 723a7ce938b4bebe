// A cursor that vouches for the pages before it is sealed, so that a made-up one cannot pass them as done.

import { refuse } from "../../billing/core/refusal";
import type { Env } from "../../env";
import { decrypt, encrypt } from "../../secrets";

/** Seals a cursor under the name of the list that it belongs to. */
export async function seal(env: Env, name: string, cursor: unknown): Promise<string | null> {
  return cursor === null ? null : encrypt(env, `${name} ${JSON.stringify(cursor)}`);
}

/** The cursor that was sealed under that name, or `first` if none was sent. */
export async function unseal<Cursor>(
  env: Env,
  name: string,
  sealed: string | undefined,
  first: Cursor,
): Promise<Cursor> {
  if (sealed === undefined) return first;
  const text = await decrypt(env, sealed).catch(() => "");
  if (!text.startsWith(`${name} `))
    refuse("invalid_request", "cursor is not one that this route gave", "cursor");
  return JSON.parse(text.slice(name.length));
}
