import { z } from "zod";
import type { RequestContext } from "../../http/context";
import { offsetTime, withOffset } from "../../http/fields";
import { cors } from "../../http/middleware/cors";
import type { Problem } from "../../http/problem";
import type { Api } from "../../http/routing/route";
import { cancellationRoutes } from "./cancellations";
import { listRoute } from "./list";

const errorSchema = z
  .object({ timestamp: offsetTime, path: z.string(), request_id: z.string(), message: z.string() })
  .meta({ id: "SelfServiceError" });

function messageFor({ req }: RequestContext, { status, message }: Problem): string {
  switch (status) {
    case 401:
      return req.path === listRoute.path ? "Authentication credentials are required." : "Unauthenticated.";
    case 404:
      return "Request not found.";
    case 500:
      return "Request could not be processed.";
    default:
      return message;
  }
}

/** What a signed-in customer can do with their own subscriptions. */
export const selfServiceApi: Api = {
  name: "Self-service",
  description:
    "For a signed-in customer: list subscriptions, cancel them or their add-ons, and take that back.",
  prefixes: ["/v1"],
  routes: [listRoute, ...cancellationRoutes],
  middleware: cors,
  errorSchema,
  fail(c, problem) {
    const body: z.infer<typeof errorSchema> = {
      timestamp: withOffset(Date.now()),
      path: c.req.path,
      request_id: c.var.requestId,
      message: messageFor(c, problem),
    };
    return c.json(body, problem.status);
  },
};
