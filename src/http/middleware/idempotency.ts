import { logError } from "../../log";
import { decrypt, encrypt, hash } from "../../secrets";
import { lockKey, unlockKey } from "../../store/idempotency/keys";
import { readIdempotencyRecord } from "../../store/idempotency/records";
import type { Store } from "../../store/store";
import type { Principal } from "../auth/principal";
import type { RequestContext } from "../context";
import { Problem } from "../problem";

/** A request that has not answered in this long is taken to have crashed. */
const LOCK_FOR = 60_000;
const MAX_KEY_LENGTH = 255;

/** D1 keeps 2 MB in a row. Only a long list of errors is larger, and a request that is refused can be run again. */
const MAX_KEPT_REFUSAL = 400_000;

type StoredReply = { status: number; headers: [string, string][]; body: string };

/** A write, and the store that it will go to. */
export type KeyedWrite = { store: Store; principal: Principal | null; body: Uint8Array };

/** Customers and the public each have keys of their own, so that none can be replayed another's reply. */
function scopeOf(principal: Principal | null): string {
  if (principal?.type === "customer") return `customer ${principal.customerId}`;
  return principal?.type === "publishable" ? "public" : "merchant";
}

function replay({ status, headers, body }: StoredReply): Response {
  return new Response(body === "" ? null : body, {
    status,
    headers: [...headers, ["Idempotent-Replayed", "true"]],
  });
}

function isFinal({ status }: Response): boolean {
  return status < 500 && status !== 429;
}

/** Lets go of the key, and keeps the reply for repeats unless another try might fare better. */
async function keepReply(
  c: RequestContext,
  store: Store,
  key: string,
  response: Response | null,
): Promise<void> {
  if (!response || !isFinal(response)) return unlockKey(store, key, null);
  const reply: StoredReply = {
    status: response.status,
    headers: [...response.headers],
    // `text()` would log a warning for a content type that workerd does not know, such as the pledges API's.
    body: new TextDecoder().decode(await response.clone().arrayBuffer()),
  };
  const fits = response.ok || reply.body.length <= MAX_KEPT_REFUSAL;
  return unlockKey(store, key, fits ? await encrypt(c.env, JSON.stringify(reply)) : null);
}

/**
 * Answers a write at most once per Idempotency-Key. If the first try died between its commit and its
 * reply, the retry runs the route again, and the store's receipts keep each write from being made twice.
 */
export async function once(
  c: RequestContext,
  { store, principal, body }: KeyedWrite,
  respond: () => Promise<Response>,
): Promise<Response> {
  const given = c.req.header("idempotency-key")?.replace(/^"(.*)"$/, "$1");
  if (given === undefined) return respond();
  if (given === "" || given.length > MAX_KEY_LENGTH) {
    const message = `Idempotency-Key must have 1 to ${MAX_KEY_LENGTH} characters`;
    throw new Problem(400, "invalid_request", message, [{ field: "Idempotency-Key", message }]);
  }
  const key = await hash(`${scopeOf(principal)}\n${given}`);
  const fingerprint = await hash(
    `${c.req.method} ${c.req.path}${new URL(c.req.url).search} ${await hash(body)}`,
  );
  const createdAt = Date.now();
  const { locked, record } = await lockKey(store, {
    key,
    fingerprint,
    createdAt,
    lockedUntil: createdAt + LOCK_FOR,
  });
  if (record?.fingerprint !== fingerprint) {
    throw new Problem(422, "idempotency_key_reused", "This Idempotency-Key was used for a different request");
  }
  if (record.reply !== null) return replay(JSON.parse(await decrypt(c.env, record.reply)));
  if (!locked)
    throw new Problem(409, "idempotency_key_in_use", "A request with this Idempotency-Key is still running");

  const receiptOf = (write: number): string => `${key} ${record.createdAt} ${write}`;
  let writes = 0;
  store.nextReceipt = () => receiptOf(writes++);
  store.resumed =
    record.createdAt !== createdAt && (await readIdempotencyRecord(store, receiptOf(0))) !== null;
  const response = await respond();
  // A refusal that came before the receipts were consulted would tell the client that nothing was done.
  const misleads = store.resumed && writes === 0 && response.status >= 400 && isFinal(response);
  // The write stands whether or not its reply is kept. If it is not, the lock lapses and the receipts serve.
  await keepReply(c, store, key, misleads ? null : response).catch((error) =>
    logError("idempotency.reply_not_kept", error, { requestId: c.var.requestId }),
  );
  if (!misleads) return response;
  throw new Problem(
    409,
    "already_done",
    "An earlier try with this Idempotency-Key took effect, but its reply cannot be rebuilt",
  );
}
