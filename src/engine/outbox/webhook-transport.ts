import type { Env } from "../../env";
import { decrypt } from "../../secrets";
import type { Destination } from "../../store/outbox/destinations";
import { ATTEMPT_TIMEOUT, type Attempt, type Transport } from "./attempt";
import { payloadOf } from "./event-payload";

/** The statuses by which Standard Webhooks lets a receiver say "slow down". */
const OVERLOADED = [429, 502, 504];

const SHORTEST_PAUSE = 5000;

function attemptOf({ ok, status, headers }: Response): Attempt {
  if (ok) return { result: "delivered", responseStatus: status };
  const retryAfter = headers.get("retry-after") ?? "";
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  const slowDown = OVERLOADED.includes(status) || (status === 503 && asked > 0);
  const redirect = status >= 300 && status < 400 ? ", and redirects are not followed" : "";
  return {
    result: "failed",
    responseStatus: status,
    error: `The endpoint answered ${status}${redirect}`,
    pauseFor: slowDown ? Math.max(SHORTEST_PAUSE, asked || 0) : 0,
    gone: status === 410,
  };
}

/** Posts events to an endpoint, signed as Standard Webhooks says. */
export async function webhookTransport(env: Env, endpoint: Destination): Promise<Transport> {
  const { Webhook } = await import("standardwebhooks");
  const { url, secret, oldSecret, oldSecretUntil } = endpoint;
  const sealed = oldSecret && (oldSecretUntil ?? 0) > Date.now() ? [secret, oldSecret] : [secret];
  const secrets = await Promise.all(sealed.map((text) => decrypt(env, text))).catch(() => null);
  if (!secrets)
    return async () => ({
      result: "failed",
      error: "The secret was stored under another ENCRYPTION_KEY; rotate it",
    });
  const signers = secrets.map((text) => new Webhook(text));

  return async ({ event }) => {
    const payload = payloadOf(event);
    const body = JSON.stringify(payload);
    const seconds = Math.floor(Date.now() / 1000);
    const headers = {
      "content-type": "application/json",
      "user-agent": "Perennial",
      "webhook-id": payload.id,
      "webhook-timestamp": String(seconds),
      "webhook-signature": signers
        .map((signer) => signer.sign(payload.id, new Date(seconds * 1000), body))
        .join(" "),
    };
    // AbortSignal.timeout cannot be cleared, and its timer would keep the object awake after a quick answer.
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), ATTEMPT_TIMEOUT);
    try {
      // Redirects are not followed, because their target has not been through the URL guard.
      const response = await fetch(url, {
        method: "POST",
        headers,
        body,
        redirect: "manual",
        signal: patience.signal,
      });
      await response.body?.cancel().catch(() => {});
      return attemptOf(response);
    } catch {
      const error = patience.signal.aborted
        ? `The endpoint did not answer within ${ATTEMPT_TIMEOUT / 1000} seconds`
        : "The endpoint could not be reached";
      return { result: "failed", error };
    } finally {
      clearTimeout(timer);
    }
  };
}
