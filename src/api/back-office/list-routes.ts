import type { z } from "zod";
import { requirePermission } from "../../http/auth/access";
import { type Input, type Route, route } from "../../http/routing/route";
import { listBackOfficeViews, type Selection } from "../../store/subscriptions/back-office-lists";
import { listSchema, presentPage } from "./documents";
import { failedBillingCsv } from "./failed-billing-csv";
import {
  basicsOf,
  failedBillingQuery,
  failuresFor,
  failuresQuery,
  type ListQuery,
  listQuery,
} from "./queries";

async function showPage(
  { caller, query, c }: Input<unknown, ListQuery>,
  selection: Selection,
): Promise<z.infer<typeof listSchema>> {
  const { page, limit } = query;
  const found = await listBackOfficeViews(caller.store, selection, { limit, offset: (page - 1) * limit });
  return presentPage(found, query, c.req.url);
}

/** The three lists. */
export const listRoutes: Route[] = [
  route({
    method: "get",
    path: "/ecommerce/subscriptions",
    summary: "List subscriptions",
    description:
      "`user_id` defaults to the customer that the token names, if any. `view_deleted` needs `show_deleted`.",
    access: { permission: "pull.subscriptions" },
    query: listQuery,
    reply: listSchema,
    handle(input) {
      const { caller, query } = input;
      if (query.view_deleted) requirePermission(caller, "show_deleted");
      const customerId = query.user_id ?? caller.customerId ?? undefined;
      return showPage(input, {
        ...basicsOf(query),
        customerId,
        type: "all",
        withDeleted: query.view_deleted,
      });
    },
  }),
  route({
    method: "get",
    path: "/ecommerce/failed-subscriptions",
    summary: "List failed subscriptions",
    description:
      "Those cancelled within the window, or inactive with `paid_until` within it. It defaults to the last month.",
    access: { permission: "pull.failed-subscriptions" },
    query: failuresQuery,
    reply: listSchema,
    handle: (input) => showPage(input, failuresFor("lapsed", input.query, input.caller.now)),
  }),
  route({
    method: "get",
    path: "/ecommerce/failed-billing",
    summary: "List failed billing",
    description:
      "Those whose latest payment failed within the window, which defaults to the last 14 days. `csv` downloads every one.",
    access: { permission: "list.failed-billing" },
    query: failedBillingQuery,
    reply: listSchema,
    produces: "text/csv",
    handle(input) {
      const { caller, query } = input;
      const selection = failuresFor("declined", query, caller.now);
      return query.csv ? failedBillingCsv(caller.store, selection) : showPage(input, selection);
    },
  }),
];
