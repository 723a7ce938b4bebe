import type { MiddlewareHandler } from "hono";
import { logError } from "../../log";
import { decrypt, encrypt, hash } from "../../secrets";
import { lockKey, renewLock, unlockKey } from "../../store/idempotency/keys";
import { readIdempotencyRecord } from "../../store/idempotency/records";
import { idempotencyScope, recordKeyOf } from "../../store/idempotency/scope";
import { NO_MERCHANT } from "../../store/merchants/directory";
import type { Store } from "../../store/store";
import { storeOf } from "../../store/store";
import type { Principal } from "../auth/principal";
import type { App, RequestContext } from "../context";
import { Problem } from "../problem";

/** A running request renews its lock. So one that crashed, or could not unlock, frees the key by its Retry-After. */
const LOCK_FOR = 5000;
const RENEW_EVERY = 2000;
const MAX_KEY_LENGTH = 255;

/** D1 keeps 2 MB in a row. Only a long list of errors is larger, and a request that is refused can be run again. */
const MAX_KEPT_REFUSAL = 400_000;

type StoredReply = { status: number; headers: [string, string][]; body: string };

/** Customers and the public each have keys of their own, so that none can be replayed another's reply. */
function scopeOf(principal: Principal | undefined): string {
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

/** Unlocks the key, and stores the reply to be replayed, unless another try might succeed. */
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

/** The request's Idempotency-Key, without the quotes that the standard puts round it. */
function keyIn(c: RequestContext): string | undefined {
  const given = c.req.header("idempotency-key")?.replace(/^"(.*)"$/, "$1");
  if (given === undefined || (given !== "" && given.length <= MAX_KEY_LENGTH)) return given;
  const message = `Idempotency-Key must have 1 to ${MAX_KEY_LENGTH} characters`;
  throw new Problem(400, "invalid_request", message, [{ field: "Idempotency-Key", message }]);
}

async function fingerprintOf({ req, var: { bytes } }: RequestContext): Promise<string> {
  return hash(`${req.method} ${req.path}${new URL(req.url).search} ${await hash(bytes ?? "")}`);
}

/**
 * Answers a write at most once for each Idempotency-Key. If the first try died between its commit and its reply,
 * the retry runs the handler again, and idempotency records keep each write from being made twice.
 */
export const idempotent: MiddlewareHandler<App> = async (c, next) => {
  const given = keyIn(c);
  if (given === undefined) return next();

  const { caller } = c.var;
  const store = caller?.store ?? storeOf(c.env, NO_MERCHANT);
  const key = await hash(`${scopeOf(caller)}\n${given}`);
  const fingerprint = await fingerprintOf(c);
  const createdAt = Date.now();
  const { locked, record } = await lockKey(store, {
    key,
    fingerprint,
    createdAt,
    lockedUntil: createdAt + LOCK_FOR,
  });
  if (record?.fingerprint !== fingerprint)
    throw new Problem(422, "idempotency_key_reused", "This Idempotency-Key was used for a different request");
  if (record.reply !== null) return replay(JSON.parse(await decrypt(c.env, record.reply)));
  if (!locked)
    throw new Problem(409, "idempotency_key_in_use", "A request with this Idempotency-Key is still running");

  const requestKey = `${key} ${record.createdAt}`;
  const isRetry = record.createdAt !== createdAt;
  const resumed = isRetry && (await readIdempotencyRecord(store, recordKeyOf(requestKey, 0))) !== null;
  const idempotency = idempotencyScope(requestKey, resumed);
  c.set("idempotency", idempotency);
  const renewal = setInterval(
    () => renewLock(store, key, Date.now() + LOCK_FOR).catch(() => {}),
    RENEW_EVERY,
  );
  await next().finally(() => clearInterval(renewal));

  // A refusal that came before the first write would wrongly tell the client that the earlier try did nothing.
  const misleading = resumed && idempotency.writes === 0 && c.res.status >= 400 && isFinal(c.res);
  // The write stands even if its reply cannot be kept. The lock then lapses, and a retry rebuilds the reply.
  await keepReply(c, store, key, misleading ? null : c.res).catch((error) =>
    logError("idempotency.reply_not_kept", error, { requestId: c.var.requestId }),
  );
  if (misleading)
    throw new Problem(
      409,
      "already_done",
      "An earlier try with this Idempotency-Key took effect, but its reply cannot be rebuilt",
    );
};
