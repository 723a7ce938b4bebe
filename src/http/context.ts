import type { Context } from "hono";
import type { Env } from "../env";
import type { IdempotencyScope } from "../store/idempotency/scope";
import type { Merchant } from "../store/merchants/merchants";
import type { Authorized } from "./auth/principal";

/** What Hono knows of every request. */
export type App = {
  Bindings: Env;
  Variables: {
    requestId: string;
    /** Whose request it is, once a credential has told. An open route that finds out sets it itself. */
    merchant?: Merchant;
    /** Set by `authenticate`. Admin and open routes have no caller. */
    caller?: Authorized;
    /** Set by `readBody`: the body as it was sent. */
    bytes?: Uint8Array;
    /** Set by `idempotent`, when the request has an Idempotency-Key. */
    idempotency?: IdempotencyScope;
    /** The message for an internal error, on a route whose contract names one. */
    failure?: string;
  };
};

export type RequestContext = Context<App>;
