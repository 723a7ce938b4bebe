import { Hono } from "hono";
import type { Child } from "hono/jsx";
import { z } from "zod";
import { parseId, type RecordKind } from "../billing/core/ids";
import type { Permission } from "../engine/merchants/permissions";
import { requirePermission } from "../http/auth/access";
import type { Authorized } from "../http/auth/principal";
import type { App, RequestContext } from "../http/context";
import { wholeNumber } from "../http/fields";
import { Problem, problemOf } from "../http/problem";
import { log } from "../log";
import { hash, sameSecret } from "../secrets";
import { idempotencyScope } from "../store/idempotency/scope";
import type { PageRequest } from "../store/sql/records";
import { sealedCookie } from "./cookies";
import { type Fields, parseFields, pathUnder, readForm } from "./forms";
import { errorPage, explain, type Html, render } from "./layout";

/** A request from someone who is signed in. It serves as the engine's caller. */
export type Session = Authorized & { c: RequestContext; csrf: string };

/** What a screen puts inside its site's shell. */
export type View = { title: string; body: Child };

const flashSchema = z.object({ tone: z.enum(["good", "warn", "bad"]), text: z.string() });

/** What an action has to say, shown once on the next page. */
export type Flash = z.infer<typeof flashSchema>;

/** How an action went, and where to go next if not back to its form's page. */
export type ActionResult = { said: string; tone?: Flash["tone"]; to?: string };

/** A page to look at, or an action that a form posts to. */
export type Screen<V extends Session> = { path: string } & (
  | { show(session: V): Promise<View | Response> }
  | { act(session: V, fields: Fields): Promise<ActionResult | Response> }
);

/** Pages behind one session: the console, or the portal. */
export type Site<V extends Session> = {
  root: string;
  screens: (Screen<V> & { permission?: Permission | null })[];
  /** Who is signed in, checked afresh on every request. */
  admit(c: RequestContext): Promise<V | null>;
  turnAway(c: RequestContext): Response | Promise<Response>;
  shell(session: V, view: View, flash: Flash | null): Html | Promise<Html>;
};

const PAGE_SIZE = 25;

const flashCookie = sealedCookie("perennial_flash", flashSchema.extend({ csrf: z.string() }), 60);
const paging = z.object({ cursor: wholeNumber(0, Number.MAX_SAFE_INTEGER).optional() });

/** The record that the path names. Text that is no such id gives 0, which is simply not found. */
export function idIn({ c }: Session, kind: RecordKind, name = "id"): number {
  return parseId(kind, c.req.param(name) ?? "") ?? 0;
}

/** The page of a list that the query asks for, newest first. */
export function pageIn({ c }: Session): PageRequest {
  return { ...parseFields(paging, c.req.query()), limit: PAGE_SIZE, newestFirst: true };
}

async function takeFlash({ c, csrf }: Session): Promise<Flash | null> {
  const flash = await flashCookie.read(c);
  if (flash?.csrf !== csrf) return null;
  flashCookie.clear(c);
  return flash;
}

/** A refusal that the person can do something about is told on the form's own page. */
function resultOf(error: unknown): ActionResult {
  const problem = problemOf(error);
  if (!problem || problem.status === 403 || problem.status === 404) throw error;
  return { tone: "bad", said: problem.message };
}

/** Checks the form's token, acts at most once however often it is sent, and redirects. */
async function submit<V extends Session>(
  root: string,
  session: V,
  act: (session: V, fields: Fields) => Promise<ActionResult | Response>,
): Promise<Response> {
  const { c } = session;
  const { csrf = "", from, ...fields } = await readForm(c);
  if (!fields.once || !(await sameSecret(csrf, session.csrf))) {
    throw new Problem(403, "stale_form", "The form is out of date. Reload its page and try again");
  }
  // The fields are part of the name, so that going back and changing them makes a new submission.
  const submission = await hash(JSON.stringify([csrf, c.req.path, fields]));
  const idempotency = idempotencyScope(`form ${submission}`);
  const outcome = await act({ ...session, idempotency }, fields).catch(resultOf);
  if (outcome instanceof Response) return outcome;
  const { said, tone = "good", to = pathUnder(root, from) } = outcome;
  await flashCookie.write(c, { tone, text: said.slice(0, 500), csrf });
  return c.redirect(to, 303);
}

async function serve<V extends Session>(
  site: Site<V>,
  screen: Site<V>["screens"][number],
  c: RequestContext,
): Promise<Response> {
  const session = await site.admit(c);
  if (!session) return site.turnAway(c);
  try {
    if (screen.permission) requirePermission(session, screen.permission);
    if ("act" in screen) return await submit(site.root, session, screen.act);
    const view = await screen.show(session);
    return view instanceof Response
      ? view
      : await render(c, await site.shell(session, view, await takeFlash(session)));
  } catch (error) {
    const { heading, problem } = explain(c, error);
    const body = (
      <div class="card stack">
        <h1>{heading}</h1>
        <p role="alert">{problem.message}</p>
        <a href={site.root}>Back to the start</a>
      </div>
    );
    return render(c, await site.shell(session, { title: heading, body }, null), { status: problem.status });
  }
}

async function noSuchPage(): Promise<never> {
  throw new Problem(404, "no_such_page", "Check the address, or start again");
}

/** Serves a site. `entrances` are its routes that need no session. */
export function serveSite<V extends Session>(site: Site<V>, entrances: Hono<App>): Hono<App> {
  const app = new Hono<App>().onError(errorPage).route(site.root, entrances);
  for (const screen of site.screens) {
    const route = site.root + screen.path;
    if ("show" in screen) app.get(route, (c) => serve(site, screen, c));
    else {
      app.post(route, async (c) => {
        const response = await serve(site, screen, c);
        log("request", { requestId: c.var.requestId, method: "POST", route, status: response.status });
        return response;
      });
    }
  }
  return app.all(`${site.root}/*`, (c) => serve(site, { path: "", show: noSuchPage }, c));
}
