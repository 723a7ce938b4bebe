import type { MiddlewareHandler } from "hono";
import type { z } from "zod";
import type { Store } from "../../store/store";
import type { Access, Authorized } from "../auth/access";
import type { App, RequestContext } from "../context";
import type { FieldError, Problem } from "../problem";

/** A request that has passed its route's access rule and schemas. */
export type Input<Params = unknown, Query = unknown, Body = unknown> = {
  params: Params;
  query: Query;
  body: Body;
  /** The body as it was sent. */
  bytes: Uint8Array;
  /** Admin and open routes have none, and must not read it. */
  readonly caller: Authorized;
  /** The caller's store. Without a caller it is one that holds nobody's records. */
  store: Store;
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
  /** When the body fails its schema, finds what else is wrong with it, so that one reply names every bad field. */
  furtherFaults?(sent: unknown, caller: Authorized): Promise<FieldError[]>;
  /** For a body that is not parsed, such as a file. */
  upload?: { contentType: string; limit: number };
  /** Defaults to 200. */
  status?: 200 | 201 | 204 | 302;
  /** The JSON reply. */
  reply?: z.ZodType<Reply>;
  /** The content type of a reply that is not JSON, or not always. */
  produces?: string;
  /** What a fault of ours is called on this route. */
  failure?: string;
  /** Runs once the caller has been let in, before the body is read. */
  before?(c: RequestContext, caller: Authorized | null): Promise<void>;
  handle(input: Input<Params, Query, Body>): Promise<NoInfer<Reply> | Response>;
};

/** A route's declaration is all there is to it: access, validation and the OpenAPI document come from here. */
export type Route = Declaration<unknown, unknown, unknown, unknown>;

/** Declares a route. Its handler is typed by its schemas. */
export function route<Params, Query, Body, Reply = void>(
  declaration: Declaration<Params, Query, Body, Reply>,
): Route {
  return declaration;
}

/** One of the HTTP APIs. Each has its own paths and its own way of saying no. */
export type Api = {
  /** Its tag in the OpenAPI document. */
  name: string;
  description: string;
  /** Paths under these are its own to answer 404 for. The longest match wins. */
  prefixes: string[];
  routes: Route[];
  errorSchema: z.ZodType;
  fail(c: RequestContext, problem: Problem): Response;
  /** The content types of its replies and errors, if not application/json. */
  contentTypes?: { reply: string; error: string };
  /** Reads a body, if the API takes more than JSON. */
  parseBody?(bytes: Uint8Array, c: RequestContext): unknown;
  /** Runs around every request under its prefixes. */
  middleware?: MiddlewareHandler<App>;
};
