import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/**
 * A loopback server that plays other people's sites: webhook receivers and identity providers. A request to
 * /sites/NAME is recorded and answered from that site's script, which /scripts/NAME sets and reads back.
 */
export default async function setup({ provide }) {
  const sites = new Map();
  const server = createServer(async (request, response) => {
    const [, kind, name] = request.url.split("/");
    const body = await text(request);
    const site = sites.get(name) ?? { replies: [{}], received: [], held: [] };
    sites.set(name, site);
    const answer = (to) => {
      const reply = site.replies.length > 1 ? site.replies.shift() : site.replies[0];
      if (reply.hang) site.held.push(to);
      else if (reply.drop) to.destroy();
      else to.writeHead(reply.status ?? 200, reply.headers).end(reply.body);
    };
    if (kind === "sites") {
      site.received.push({ method: request.method, headers: request.headers, body, at: Date.now() });
      return answer(response);
    }
    if (request.method === "PUT") {
      site.replies = JSON.parse(body);
      for (const held of site.held.splice(0)) answer(held);
    }
    response.end(JSON.stringify(site.received));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  provide("siteServer", `http://127.0.0.1:${server.address().port}`);
  return () => {
    server.closeAllConnections();
    server.close();
  };
}
