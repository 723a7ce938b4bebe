import { env } from "cloudflare:workers";
import { call } from "../shop";

const pathOf = (url) => url.replace("https://billing.test", "");

/** Opens one of the Worker's own addresses, as a browser would, without following a redirect. */
export const visit = (url, headers) => call("GET", pathOf(url), { headers });

/** Sends a page's form. */
export const submit = (url, fields = {}) =>
  call("POST", pathOf(url), {
    body: new URLSearchParams(fields).toString(),
    headers: { "Content-Type": "application/x-www-form-urlencoded" },
  });

/** Where a reply that must be a redirect leads. */
export function locationOf({ status, headers, text }) {
  if (status !== 302 && status !== 303) throw new Error(`Expected a redirect, got ${status}: ${text}`);
  return headers.get("location");
}

/** Uses a sandbox page with a token, goes back to Perennial, and returns what it answers there. */
export async function payOn(page, token = "ok") {
  return visit(locationOf(await submit(page, { token })));
}

/** The gateway takes the money for a page, open or not, and tells nobody. Returns the page's way back. */
export function takeQuietly(page) {
  return env.DB.prepare(
    "update sandbox_transfers set type = iif(type = 'page', 'charge', 'method'), token = 'ok' where page_token = ? returning return_url",
  )
    .bind(page.split("/").at(-1))
    .first("return_url");
}
