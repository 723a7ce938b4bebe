import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import { z } from "zod";
import type { RequestContext } from "../http/context";
import { Problem } from "../http/problem";
import { decrypt, encrypt } from "../secrets";

/** Browsers drop a larger cookie without a word. */
const MAX_LENGTH = 3900;

/** A cookie that the browser can neither read nor forge, and that expires by the real clock. */
export type SealedCookie<T> = {
  read(c: RequestContext): Promise<T | null>;
  write(c: RequestContext, value: T): Promise<void>;
  clear(c: RequestContext): void;
};

/** Over HTTPS the __Host- prefix keeps sibling domains from planting one. Plain HTTP is for localhost. */
function optionsFor(c: RequestContext): CookieOptions {
  const secure = new URL(c.req.url).protocol === "https:";
  // Lax, since customers come back from a gateway's page, and staff follow links from their mail.
  return { path: "/", httpOnly: true, sameSite: "Lax", secure, prefix: secure ? "host" : undefined };
}

/** Declares a cookie that lasts so many seconds. */
export function sealedCookie<T>(name: string, schema: z.ZodType<T>, seconds: number): SealedCookie<T> {
  const envelope = z.object({ name: z.literal(name), until: z.number(), value: schema });
  return {
    async read(c) {
      const sealed = getCookie(c, name, optionsFor(c).prefix);
      if (!sealed) return null;
      try {
        const { until, value } = envelope.parse(JSON.parse(await decrypt(c.env, sealed)));
        return until > Date.now() ? value : null;
      } catch {
        return null;
      }
    },
    async write(c, value) {
      const sealed = await encrypt(
        c.env,
        JSON.stringify({ name, until: Date.now() + seconds * 1000, value }),
      );
      if (sealed.length > MAX_LENGTH)
        throw new Problem(400, "too_long", "That is too long to keep in a cookie");
      setCookie(c, name, sealed, { ...optionsFor(c), maxAge: seconds });
    },
    clear: (c) => void deleteCookie(c, name, optionsFor(c)),
  };
}
