import { inject } from "vitest";
import { eventually } from "./cron";

/** Someone else's site, on the loopback server of site-server.ts. It answers 200 unless given replies. */
export async function openSite(...replies) {
  const name = crypto.randomUUID();
  const script = `${inject("siteServer")}/scripts/${name}`;
  const site = {
    url: `${inject("siteServer")}/sites/${name}`,
    /** Each is `{status, headers, body}`, `{hang}` or `{drop}`. They are used in turn, and the last from then on. */
    answer: async (...next) => (await fetch(script, { method: "PUT", body: JSON.stringify(next) })).json(),
    received: async () => (await fetch(script)).json(),
    /** Waits until it has had at least this many requests. */
    receive: (count) =>
      eventually(async () => {
        const received = await site.received();
        if (received.length < count) throw new Error(`${received.length} of ${count} requests have come`);
        return received;
      }),
  };
  if (replies.length > 0) await site.answer(...replies);
  return site;
}
