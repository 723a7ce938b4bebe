import { Hono } from "hono";
import type { App } from "../../http/context";
import { instructionPages } from "./instructions";
import { linkPages } from "./link";
import { returnPages } from "./return";
import { sandboxPages } from "./sandbox";

/** The pages on the way to a gateway and back. */
export const payPages: Hono<App> = new Hono<App>()
  .route("/", linkPages)
  .route("/", instructionPages)
  .route("/", returnPages)
  .route("/", sandboxPages);
