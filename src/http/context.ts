import type { Context } from "hono";
import type { Env } from "../env";
import type { Merchant } from "../store/merchants/merchants";

/** What Hono knows of every request. */
export type App = {
  Bindings: Env;
  Variables: {
    requestId: string;
    /** Whose request it is, once a credential has told. An open route that finds out sets it itself. */
    merchant?: Merchant;
  };
};

export type RequestContext = Context<App>;
