import type { Api } from "../../http/routing/route";
import { bodyAsJson } from "./body";
import { errorSchema, fail } from "./errors";
import { listRoutes } from "./list-routes";
import { subscriptionRoutes } from "./subscription-routes";

/** JSON:API for staff with named permissions. */
export const backOfficeApi: Api = {
  name: "Back office",
  description: "JSON:API for staff with named permissions. A body may also be a form with bracket keys.",
  prefixes: ["/ecommerce"],
  routes: [...listRoutes, ...subscriptionRoutes],
  errorSchema,
  fail,
  bodyAsJson,
};
