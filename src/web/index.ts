import type { Hono } from "hono";
import type { App } from "../http/context";
import type { OpenApiDocument } from "../http/routing/openapi";
import { assets } from "./assets";
import { consoleApp } from "./console";
import { payPages } from "./pay";
import { portalApp } from "./portal";
import { referenceApp } from "./reference";

/** Adds the pages for people to the app. Each sub-app answers its own errors with a page. */
export function mountPages(app: Hono<App>, describe: () => OpenApiDocument): void {
  app.route("/", assets);
  app.route("/", payPages);
  app.route("/", consoleApp);
  app.route("/", portalApp);
  app.route("/", referenceApp(describe));
  app.get("/", (c) => c.redirect("/console"));
}
