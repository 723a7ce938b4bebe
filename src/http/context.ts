import type { Context } from "hono";
import type { Env } from "../env";

/** What Hono knows of every request. */
export type App = { Bindings: Env; Variables: { requestId: string } };

export type RequestContext = Context<App>;
