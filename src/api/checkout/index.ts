import { z } from "zod";
import { cors } from "../../http/middleware/cors";
import type { FieldError } from "../../http/problem";
import type { Api } from "../../http/routing/route";
import { createRoutes } from "./create";
import { methodRoutes } from "./methods";
import { purchaseRoutes } from "./purchase";
import { subscriptionRoutes } from "./subscriptions";
import { PRIVATE } from "./wire";

const messages = z.array(z.string());

const errorSchema = z
  .object({
    code: z.int().describe("The HTTP status"),
    message: z.string(),
    errors: z
      .object({
        errors: messages.optional().describe("About the body as a whole"),
        children: z.record(z.string(), z.object({ errors: messages })),
      })
      .optional(),
  })
  .meta({ id: "CheckoutError" });

/** Each message under the top-level field that it is about. */
function errorsOf(details: FieldError[]): z.infer<typeof errorSchema>["errors"] {
  const byField = Map.groupBy(details, ({ field }) => field.split(".")[0]);
  const children = [...byField].map(([field, own]) => [field, { errors: own.map(({ message }) => message) }]);
  const { "": whole, ...named } = Object.fromEntries(children);
  return { ...whole, children: named };
}

/** The API for payment pages and paywalls. */
export const checkoutApi: Api = {
  name: "Checkout",
  description: "Purchases by guests, recurring or once, for payment pages and paywalls.",
  prefixes: [PRIVATE, "/public-api"],
  routes: [...createRoutes, ...subscriptionRoutes, ...purchaseRoutes, ...methodRoutes],
  errorSchema,
  fail(c, { status, message, details }) {
    const errors = status === 400 && details.length > 0 ? errorsOf(details) : undefined;
    return c.json({ code: status, message, errors }, status);
  },
  // The other side takes secret keys, which have no place in a browser.
  middleware: (c, next) => (c.req.path.startsWith(PRIVATE) ? next() : cors(c, next)),
};
