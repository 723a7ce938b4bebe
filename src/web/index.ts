import type { Hono } from "hono";
import type { App } from "../http/context";
import { assets } from "./assets";
import { payPages } from "./pay";

/** Adds the pages for people to the app. Each sub-app answers its own errors with a page. */
export function mountPages(app: Hono<App>): void {
  app.route("/", assets);
  app.route("/", payPages);
}
