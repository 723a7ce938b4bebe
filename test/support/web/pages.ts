import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import worker from "../../../src";

const ORIGIN = "https://billing.test";
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'" };

const decode = (html) => html.replace(/&(amp|lt|gt|quot|#39);/g, (entity) => ENTITIES[entity]);

/** What a reader sees of some HTML, on one line. */
export const wordsOf = (html) =>
  decode(html.replace(/<\/?(a|strong|code)\b[^>]*>/g, "").replace(/<[^>]+>/g, " "))
    .replace(/\s+/g, " ")
    .trim();

/** Just enough of a browser for the console and the portal: cookies, redirects and forms. */
export class Tab {
  cookies = new Map();

  /** One request, with no redirect followed. */
  async send(method, url, { fields, headers } = {}) {
    const request = new Request(new URL(url, ORIGIN), {
      method,
      body: fields && new URLSearchParams(fields),
      headers: {
        Cookie: [...this.cookies].map((pair) => pair.join("=")).join("; "),
        ...(fields && { Origin: ORIGIN }),
        ...headers,
      },
    });
    // Straight to the handler: through the test pool's entry point, each request is slower than the one before.
    const reply = await worker.fetch(request, env, createExecutionContext());
    const text = new TextDecoder().decode(await reply.arrayBuffer());
    for (const cookie of reply.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return { status: reply.status, headers: reply.headers, url, text, words: wordsOf(text) };
  }

  async #follow(reply) {
    const location = reply.headers.get("location");
    return location ? this.open(location) : reply;
  }

  /** The page that an address leads to. */
  async open(url) {
    return this.#follow(await this.send("GET", url));
  }

  /** Sends a form, with the `typed` fields added, and returns the page that it leads to. */
  async submit({ action, fields }, typed = {}, headers = {}) {
    return this.#follow(await this.send("POST", action, { fields: { ...fields, ...typed }, headers }));
  }

  /** Opens a page and presses a button on it. */
  async press(url, button, typed) {
    return this.submit(formOn(await this.open(url), button), typed);
  }

  /** Sends a form twice at once, and then a third time. */
  async submitThrice(form, typed) {
    await Promise.all([this.submit(form, typed), this.submit(form, typed)]);
    return this.submit(form, typed);
  }
}

/** The first form on a page whose button's text or label starts so. */
export function formOn(page, button) {
  for (const [, attributes, inner] of page.text.matchAll(/<form method="post"([^>]*)>(.*?)<\/form>/gs)) {
    const [, label = "", text] = /<button(?:[^>]*aria-label="([^"]*)")?[^>]*>(.*?)<\/button>/s.exec(inner);
    if (!wordsOf(label || text).startsWith(button)) continue;
    const hidden = inner.matchAll(/<input type="hidden" name="(\w+)"(?: value="([^"]*)")?/g);
    return {
      action: decode(/action="([^"]*)"/.exec(attributes)?.[1] ?? page.url),
      fields: Object.fromEntries([...hidden].map(([, name, value = ""]) => [name, decode(value)])),
    };
  }
  throw new Error(`No button "${button}" on ${page.url}: ${page.words}`);
}

/** The addresses that a page links to. */
export const linksOn = (page) =>
  [...page.text.matchAll(/<a [^>]*href="([^"]*)"/g)].map(([, href]) => decode(href));

/** A tab that is signed in to the console. */
export async function consoleFor(credential) {
  const tab = new Tab();
  await tab.press("/console/sign-in", "Sign in", { credential });
  return tab;
}

/** A tab that has opened a customer's portal link. */
export async function portalFor(shop, customerId, options) {
  const tab = new Tab();
  await tab.open((await shop.post("/api/portal-links", { customerId, ...options })).portalLink.url);
  return tab;
}
