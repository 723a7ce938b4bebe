// The metered Worker with its queue of jobs handed to the benchmark, which delivers them side by side as Cloudflare does.
import metered from "./metered-worker.js";

export * from "../../src";

const sent = [];
const JOBS = {
  send: async (body) => sent.push(body),
  sendBatch: async (messages) => sent.push(...messages.map(({ body }) => body)),
};

export default {
  scheduled: (controller, env, context) => metered.scheduled(controller, { ...env, JOBS }, context),
  queue: metered.queue,
  async fetch(request, env, context) {
    const { pathname } = new URL(request.url);
    if (pathname === "/jobs") return Response.json(sent.splice(0));
    if (pathname !== "/job") return metered.fetch(request, env, context);
    const body = await request.json();
    const message = { id: "message", attempts: 1, body, ack() {}, retry: () => sent.push(body) };
    await metered.queue({ messages: [message] }, { ...env, JOBS }, context);
    return new Response();
  },
};
