import { createLocalJWKSet, errors, type JWTVerifyGetKey } from "jose";
import { logError } from "../../log";
import { Problem } from "../problem";

const FRESH_FOR = 10 * 60_000;

/** While its provider is down, a key set goes on being used until it is this old. */
const USABLE_FOR = 60 * 60_000;

/** Anyone can send a token with an unknown key id, so that must not make us fetch more often than this. */
const COOLDOWN = 5000;

const TIMEOUT = 5000;
const MAX_BYTES = 100_000;
const MAX_SETS = 100;

type Entry = { keys: JWTVerifyGetKey | null; fetchedAt: number; triedAt: number };

/** Only settled values are kept: a Worker's request cannot safely await a fetch that another request began. */
const entries = new Map<string, Entry>();

async function download(url: string): Promise<JWTVerifyGetKey> {
  // A redirect could lead past the check that the URL has had.
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT) });
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error(`The key set is over ${MAX_BYTES} bytes`);
    chunks.push(chunk);
  }
  if (response.status !== 200) throw new Error(`The key set's URL answered ${response.status}`);
  return createLocalJWKSet(JSON.parse(await new Blob(chunks).text()));
}

/** Fetches the set again, unless that has just been tried. A failure leaves the keys that were there. */
async function refresh(url: string): Promise<Entry> {
  const known = entries.get(url) ?? { keys: null, fetchedAt: 0, triedAt: 0 };
  if (Date.now() - known.triedAt < COOLDOWN) return known;
  // Requests that come meanwhile make do with the keys in hand, if there are any.
  if (Date.now() - known.fetchedAt < USABLE_FOR) entries.set(url, { ...known, triedAt: Date.now() });
  const keys = await download(url).catch((error) =>
    logError("jwks.unavailable", error, { host: new URL(url).host }),
  );
  const now = Date.now();
  const entry = keys
    ? { keys, fetchedAt: now, triedAt: now }
    : { ...(entries.get(url) ?? known), triedAt: now };
  entries.delete(url);
  const [oldest] = entries.keys();
  if (oldest !== undefined && entries.size >= MAX_SETS) entries.delete(oldest);
  entries.set(url, entry);
  return entry;
}

function usable({ keys, fetchedAt }: Entry): JWTVerifyGetKey {
  if (keys && Date.now() - fetchedAt < USABLE_FOR) return keys;
  throw new Problem(
    503,
    "jwks_unavailable",
    "The identity provider's key set could not be read from jwks.url",
  );
}

/** Finds a token's key in the set at this URL, which is fetched again when it is old or lacks the key. */
export function keysAt(url: string): JWTVerifyGetKey {
  return async (header, token) => {
    const known = entries.get(url);
    const entry = known && Date.now() - known.fetchedAt < FRESH_FOR ? known : await refresh(url);
    try {
      return await usable(entry)(header, token);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      return usable(await refresh(url))(header, token);
    }
  };
}
