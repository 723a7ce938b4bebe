import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { answerApi, KINDS } from "./api.mjs";

/**
 * Serves stand-ins for Stripe (under /v1) and Mollie (under /v2) on loopback.
 * POST /control/{stripe or mollie} opens an account, and POST /control/{account}/{method} calls one of its methods.
 * The providers' APIs answer after `latency` ms.
 */
export async function startStandIns({ latency = 0 } = {}) {
  const accounts = new Map();

  function control([target, method], args, origin) {
    if (method) return accounts.get(target)[method](...args) ?? null;
    const account = new KINDS[target](origin);
    accounts.set(account.id, account);
    return account.id;
  }

  async function answer(request) {
    const body = await text(request);
    const { origin, pathname } = new URL(request.url, url);
    const [, root, ...rest] = pathname.split("/");
    if (root === "control") return { status: 200, body: control(rest, JSON.parse(body), origin) };
    if (latency > 0) await sleep(latency);
    return answerApi([...accounts.values()], {
      method: request.method,
      url: new URL(request.url, url),
      headers: new Headers(request.headers),
      body,
    });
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
    response.end(reply.status === 204 ? undefined : JSON.stringify(reply.body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    open: (kind) => accounts.get(control([kind], [], url)),
    close: () => server.close().closeAllConnections(),
  };
}
