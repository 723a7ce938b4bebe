import { Hono } from "hono";
import { z } from "zod";
import { authorized, identify, type Principal } from "../../http/auth/principal";
import type { App, RequestContext } from "../../http/context";
import { randomToken } from "../../secrets";
import { sealedCookie } from "../cookies";
import { isCrossSite, pathUnder, readForm } from "../forms";
import { CentredPage, Logo, render } from "../layout";
import type { Session } from "../site";
import type { ConsoleScreen } from "./screen";

const SESSION_SECONDS = 12 * 3600;

/** It holds the credential itself, so the session has that credential's rights at each request, and ends with it. */
const sessionCookie = sealedCookie(
  "perennial_console",
  z.object({ credential: z.string(), csrf: z.string() }),
  SESSION_SECONDS,
);

async function staffFor(c: RequestContext, credential: string): Promise<Principal | null> {
  const principal = await identify(c.env, credential);
  return principal?.type === "secret" || principal?.type === "staff" ? principal : null;
}

/** The member of staff who is signed in, if their key or token still holds. */
export async function admitStaff(c: RequestContext): Promise<Session | null> {
  const held = await sessionCookie.read(c);
  const principal = held && (await staffFor(c, held.credential));
  return principal && { ...authorized(c.env, principal), c, csrf: held.csrf };
}

/** Sends someone to sign in, and afterwards on to the page that they asked for. */
export function askToSignIn(c: RequestContext): Response {
  const { pathname, search } = new URL(c.req.url);
  const wanted = c.req.method === "GET" && pathname !== "/console";
  return c.redirect(
    `/console/sign-in${wanted ? `?${new URLSearchParams({ next: pathname + search })}` : ""}`,
    303,
  );
}

function signInPage(c: RequestContext, next: string, error?: string): Promise<Response> {
  const page = (
    <CentredPage title="Sign in to the console" brand={<Logo />}>
      {error && (
        <p class="notice bad" role="alert">
          {error}
        </p>
      )}
      <form method="post" action="/console/sign-in" class="stack">
        <input type="hidden" name="next" value={next} />
        <label>
          Secret key or staff token
          <input type="password" name="credential" required autofocus autocomplete="current-password" />
        </label>
        <button type="submit" class="primary">
          Sign in
        </button>
      </form>
      <small>You will be able to do what the key or token allows, for as long as it is valid.</small>
    </CentredPage>
  );
  return render(c, page, { status: error ? 401 : 200 });
}

async function signIn(c: RequestContext, credential: string, next: string): Promise<Response> {
  if (!(await staffFor(c, credential))) {
    return signInPage(c, next, "That is not a secret key or a staff token, or it is no longer valid.");
  }
  await sessionCookie.write(c, { credential, csrf: randomToken() });
  return c.redirect(next, 303);
}

/** Another site could otherwise sign a visitor in to a merchant of its own choosing, unnoticed. */
function confirmLink(
  c: RequestContext,
  token: string,
  next: string,
  { merchant }: Principal,
): Promise<Response> {
  return render(
    c,
    <CentredPage title={`Sign in to ${merchant.name}?`} brand={<Logo />}>
      <p>You followed a link from another site. Go on only if you expected it.</p>
      <form method="post" action="/console/sign-in" class="stack">
        <input type="hidden" name="next" value={next} />
        <input type="hidden" name="credential" value={token} />
        <button type="submit" class="primary">
          Sign in
        </button>
      </form>
    </CentredPage>,
  );
}

/** Signing in, by the form or by a link that holds a staff token. */
export const entrances: Hono<App> = new Hono<App>()
  .get("/sign-in", async (c) => {
    const token = c.req.query("token");
    const next = pathUnder("/console", c.req.query("next"));
    if (token === undefined) return signInPage(c, next);
    const principal = await staffFor(c, token);
    // An address ends up in logs and histories, which is no place for a key that never expires.
    if (principal?.type !== "staff") return signInPage(c, next, "The link holds no valid staff token.");
    return isCrossSite(c) ? confirmLink(c, token, next, principal) : signIn(c, token, next);
  })
  .post("/sign-in", async (c) => {
    const { credential = "", next } = await readForm(c);
    return signIn(c, credential.trim(), pathUnder("/console", next));
  });

/** Ends the session in this browser. */
export const signOut: ConsoleScreen = {
  path: "/sign-out",
  permission: null,
  async act({ c }) {
    sessionCookie.clear(c);
    return c.redirect("/console/sign-in", 303);
  },
};
