import { zValidator } from "@hono/zod-validator";
import type { Hono, MiddlewareHandler } from "hono";
import type { z } from "zod";
import { log, logError } from "../../log";
import { NO_MERCHANT } from "../../store/merchants/directory";
import { databaseOf, storeOf } from "../../store/store";
import { type Authorized, authorized, checkAccess } from "../auth/access";
import type { App, RequestContext } from "../context";
import { checkPlain, parseJson, readBytes } from "../middleware/body";
import { once } from "../middleware/idempotency";
import { BOOKMARK_HEADER, bookmarkIn, latestBookmark } from "../middleware/replicas";
import { invalid, invalidIssues, Problem, problemOf } from "../problem";
import type { Api, Input, Route } from "./route";

const NO_BYTES = new Uint8Array();

/** "Required" reads better than zod's "expected string, received undefined". */
const PARSING: z.core.ParseContext<z.core.$ZodIssue> = {
  reportInput: true,
  error: (issue) => (issue.input === undefined ? "is required" : undefined),
};

type Target = "param" | "query" | "json";

/** Checks one part of a request against its schema. `value` stands in for a body that has been read already. */
async function validate(
  c: RequestContext,
  target: Target,
  schema: z.ZodType | undefined,
  value?: unknown,
): Promise<unknown> {
  if (!schema) return undefined;
  let valid: unknown;
  const validator: MiddlewareHandler = zValidator(
    target,
    schema,
    (result) => {
      if (!result.success) throw invalidIssues(result.error.issues);
      valid = result.data;
    },
    {
      validationFunction(_, found) {
        const input = target === "json" ? value : found;
        if (target !== "query") checkPlain(input);
        const result = schema.safeParse(input, PARSING);
        // A query's schema may drop what it cannot use, so only what it keeps is held to this.
        if (target === "query") checkPlain(result.data);
        return result;
      },
    },
  );
  // The validator would read the body itself, with no limit and only as JSON.
  if (target === "json") c.req.json = async <T>() => value as T;
  await validator(c, async () => {});
  return valid;
}

async function validBody(
  c: RequestContext,
  route: Route,
  caller: Authorized | null,
  sent: unknown,
): Promise<unknown> {
  try {
    return await validate(c, "json", route.body, sent);
  } catch (error) {
    if (!(error instanceof Problem && error.details.length > 0 && route.furtherFaults && caller)) throw error;
    throw invalid([...error.details, ...(await route.furtherFaults(sent, caller))]);
  }
}

async function inputOf(c: RequestContext, api: Api, route: Route, caller: Authorized | null): Promise<Input> {
  const params = await validate(c, "param", route.params);
  const query = await validate(c, "query", route.query);
  const bytes = route.method === "get" ? NO_BYTES : await readBytes(c, route.upload?.limit);
  const body = route.body && (await validBody(c, route, caller, (api.parseBody ?? parseJson)(bytes, c)));
  return {
    params,
    query,
    body,
    bytes,
    store: caller?.store ?? storeOf(c.env, NO_MERCHANT),
    c,
    get caller() {
      if (!caller) throw new Error(`${route.path} has no caller`);
      return caller;
    },
  };
}

/** Answers with the API's own error shape. A fault of ours is logged, and its details stay out of the reply. */
export function failWith(
  c: RequestContext,
  api: Pick<Api, "fail">,
  error: unknown,
  failure = "The request could not be processed",
): Response {
  const problem = problemOf(error);
  if (!problem) logError("request.failed", error, { requestId: c.var.requestId, method: c.req.method });
  if (problem?.status === 401) c.header("WWW-Authenticate", "Bearer");
  if (problem?.status === 503) c.header("Retry-After", "5");
  return api.fail(c, problem ?? new Problem(500, "internal_error", failure));
}

async function respond(api: Api, route: Route, input: Input): Promise<Response> {
  const { c } = input;
  try {
    const reply = await route.handle(input);
    if (reply instanceof Response) return reply;
    if (route.status === 204) return c.body(null, 204);
    return c.body(JSON.stringify(reply), route.status ?? 200, {
      "Content-Type": api.contentTypes?.reply ?? "application/json",
    });
  } catch (error) {
    return failWith(c, api, error, route.failure);
  }
}

/** Access first, then validation, then the handler: at most once, if the request has an Idempotency-Key. */
async function serve(c: RequestContext, api: Api, route: Route): Promise<Response> {
  const principal = await checkAccess(c, route.access);
  const merchantId = principal?.merchant.id ?? NO_MERCHANT;
  const bookmark = principal && bookmarkIn(c);
  const session =
    bookmark && route.method === "get" ? databaseOf(c.env, merchantId).withSession(bookmark) : undefined;
  const caller = principal && authorized(c.env, principal, session);
  await route.before?.(c, caller);
  const input = await inputOf(c, api, route, caller);
  const write = { store: input.store, principal, body: input.bytes };
  const keyed = route.method !== "get" && route.access !== "open";
  const response = await (keyed
    ? once(c, write, () => respond(api, route, input))
    : respond(api, route, input));
  const next = session ? session.getBookmark() : bookmark && (await latestBookmark(c.env, merchantId));
  if (next) response.headers.set(BOOKMARK_HEADER, next);
  return response;
}

/** Adds an API's routes to the app. */
export function mount(app: Hono<App>, api: Api): void {
  for (const prefix of api.prefixes) if (api.middleware) app.use(`${prefix}/*`, api.middleware);
  for (const route of api.routes) {
    app.on(route.method, route.path.replaceAll(/\{(\w+)\}/g, ":$1"), async (c) => {
      const response = await serve(c, api, route).catch((error) => failWith(c, api, error, route.failure));
      // The platform logs every request as it is. The path here is the declared one, which is free of tokens.
      if (response.status >= 400 || c.env.LOG_REQUESTS === "true") {
        log("request", {
          requestId: c.var.requestId,
          method: c.req.method,
          route: route.path,
          status: response.status,
        });
      }
      return response;
    });
  }
}

/** The API whose prefix is the longest to match the path. */
export function apiFor(apis: Api[], path: string): Api | undefined {
  const matches = apis.flatMap((api) =>
    api.prefixes
      .filter((prefix) => `${path}/`.startsWith(`${prefix}/`))
      .map(({ length }) => ({ api, length })),
  );
  return matches.sort((a, b) => b.length - a.length)[0]?.api;
}
