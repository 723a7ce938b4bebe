import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { MollieAccount } from "./mollie.mjs";
import { StripeAccount } from "./stripe.mjs";
import { parseForm } from "./stripe-params.mjs";

const KINDS = { stripe: StripeAccount, mollie: MollieAccount };

/**
 * Serves stand-ins for Stripe (under /v1) and Mollie (under /v2) on loopback.
 * POST /control/{stripe or mollie} opens an account, and POST /control/{account}/{method} calls one of its methods.
 */
export async function startStandIns() {
  const accounts = new Map();

  function control([target, method], args, origin) {
    if (method) return accounts.get(target)[method](...args) ?? null;
    const account = new KINDS[target](origin);
    accounts.set(account.id, account);
    return account.id;
  }

  async function answer(request) {
    const { origin, pathname: path, search, searchParams } = new URL(request.url, url);
    const [, root, ...rest] = path.split("/");
    const body = await text(request);
    if (root === "control") return { status: 200, body: control(rest, JSON.parse(body), origin) };
    const Kind = root === "v1" ? StripeAccount : MollieAccount;
    const key = request.headers.authorization?.replace("Bearer ", "");
    const account = [...accounts.values()].find(
      (candidate) => candidate instanceof Kind && candidate.keys.has(key),
    );
    // It quotes the key in full, so that a test would see it if such a message got out.
    if (!account) return new Kind(origin).error(401, `Invalid API key provided: ${key}`);
    const params =
      Kind === StripeAccount
        ? parseForm(body || search)
        : body
          ? JSON.parse(body)
          : Object.fromEntries(searchParams);
    const reply = await account.answer({
      method: request.method,
      path,
      params,
      idempotencyKey: request.headers["idempotency-key"],
    });
    return reply?.status === 503 ? account.error(503, `No server is free for ${key}`) : reply;
  }

  const server = createServer(async (request, response) => {
    const reply = await answer(request).catch((error) => ({ status: 599, body: { fault: error.stack } }));
    if (!reply) return request.socket.destroy();
    // A client may silently resend on a kept connection that is cut, which would hide a lost reply.
    response.writeHead(reply.status, {
      "Content-Type": "application/json",
      Connection: "close",
      ...reply.headers,
    });
    response.end(JSON.stringify(reply.body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, close: () => server.close().closeAllConnections() };
}
