import { Hono } from "hono";
import { z } from "zod";
import { type PortalGrant, portalGrant, readPortalLink } from "../../engine/customers/portal-links";
import { authorized, merchantById, principalOf } from "../../http/auth/principal";
import type { App, RequestContext } from "../../http/context";
import { Problem } from "../../http/problem";
import { randomToken } from "../../secrets";
import { sealedCookie } from "../cookies";
import { CentredPage, render } from "../layout";
import type { Screen, Session } from "../site";

const SESSION_SECONDS = 3600;

/** A request by the customer whom a portal link named. */
export type PortalSession = Session & PortalGrant;

export type PortalScreen = Screen<PortalSession>;

const session = sealedCookie("perennial_portal", portalGrant.extend({ csrf: z.string() }), SESSION_SECONDS);

/** The customer whose session this is. The engine holds them to a customer's rights. */
export async function admitCustomer(c: RequestContext): Promise<PortalSession | null> {
  const held = await session.read(c);
  const merchant = held && (await merchantById(c.env, held.merchantId));
  if (!held || !merchant) return null;
  const principal = principalOf(merchant, { customerId: held.customerId, name: "Portal" });
  return { ...authorized(c.env, principal), ...held, c };
}

/** A customer has no password here, so only the merchant can let them in again. */
export function sessionEnded(c: RequestContext): Promise<Response> {
  return render(
    c,
    <CentredPage title="You are signed out">
      <p>To manage your billing, open it again from the site where you subscribed.</p>
    </CentredPage>,
    { status: 401 },
  );
}

/** Trades a link for a session, which also takes its token out of the address bar. */
export const entrances: Hono<App> = new Hono<App>().get("/enter", async (c) => {
  const grant = await readPortalLink(c.env, c.req.query("token") ?? "");
  if (!grant)
    throw new Problem(410, "link_expired", "Open your billing again from the site where you subscribed.");
  await session.write(c, { ...grant, csrf: randomToken() });
  return c.redirect("/portal", 303);
});

/** Ends the session in this browser. */
export const signOut: PortalScreen = {
  path: "/sign-out",
  async act({ c }) {
    session.clear(c);
    return c.redirect("/portal", 303);
  },
};
