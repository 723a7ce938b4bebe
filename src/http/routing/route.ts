import type { MiddlewareHandler } from "hono";
import type { z } from "zod";
import type { IdempotencyScope } from "../../store/idempotency/scope";
import type { Access } from "../auth/access";
import type { Authorized } from "../auth/principal";
import type { App, RequestContext } from "../context";
import type { FurtherErrors } from "../middleware/validate";
import type { Problem } from "../problem";

/** A request that has passed its route's access rule and schemas. */
export type Input<Params = unknown, Query = unknown, Body = unknown> = {
  params: Params;
  query: Query;
  body: Body;
  /** The body as it was sent. */
  bytes: Uint8Array;
  /** Admin and open routes have none, and must not read it. */
  readonly caller: Authorized;
  /** For an admin route, which has no caller to carry it. */
  idempotency: IdempotencyScope;
  c: RequestContext;
};

type Declaration<Params, Query, Body, Reply> = {
  method: "get" | "post" | "put" | "patch" | "delete";
  /** With parameters in braces: /api/customers/{id}. */
  path: string;
  summary: string;
  description?: string;
  access: Access;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  furtherErrors?: FurtherErrors;
  /** For a body that is not parsed, such as a file. */
  upload?: { contentType: string; limit: number };
  /** Defaults to 200. */
  status?: 200 | 201 | 202 | 204 | 302;
  /** The JSON reply. */
  reply?: z.ZodType<Reply>;
  /** The content type of a reply that is not JSON, or not always. */
  produces?: string;
  /** The message for an internal error on this route. */
  failure?: string;
  /** Runs once the caller has been let in, before anything is validated. */
  middleware?: MiddlewareHandler<App>[];
  handle(input: Input<Params, Query, Body>): Promise<NoInfer<Reply> | Response>;
};

/** A declared route. Its access check, its validation and its entry in the OpenAPI document all come from this. */
export type Route = Declaration<unknown, unknown, unknown, unknown>;

/** Declares a route. Its handler is typed by its schemas. */
export function route<Params, Query, Body, Reply = void>(
  declaration: Declaration<Params, Query, Body, Reply>,
): Route {
  return declaration;
}

/** One of the HTTP APIs. Each has its own paths and its own kind of error reply. */
export type Api = {
  /** Its tag in the OpenAPI document. */
  name: string;
  description: string;
  /** The API answers 404 for unknown paths under these. The longest match wins. */
  prefixes: string[];
  routes: Route[];
  errorSchema: z.ZodType;
  fail(c: RequestContext, problem: Problem): Response;
  /** The content types of its replies and errors, if not application/json. */
  contentTypes?: { reply: string; error: string };
  /** Turns a body into JSON text, if the API takes more than JSON. */
  bodyAsJson?(bytes: Uint8Array, c: RequestContext): string;
  /** Runs around every request under its prefixes. */
  middleware?: MiddlewareHandler<App>;
};
