import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import { text } from "../../engine/fields";
import type { RequestContext } from "../../http/context";
import { wholeNumber } from "../../http/fields";
import { type Route, route } from "../../http/routing/route";
import { listOwnSubscriptions, type OwnSort } from "../../store/subscriptions/customer-list";
import { customerFacingStatus, presentSubscription, subscriptionSchema } from "./shapes";

const MAX_PAGE = 1_000_000_000;

const SORTS = new Map<string, OwnSort["by"]>([
  ["created_at", "createdAt"],
  ["started_at", "startedAt"],
  ["renews_at", "renewsAt"],
]);

const sort = z
  .string()
  .max(100)
  .transform((written, context) =>
    written.split(",").flatMap((term): OwnSort[] => {
      const by = SORTS.get(term.replace(/^-/, ""));
      if (by) return [{ by, descending: term.startsWith("-") }];
      context.addIssue(`must be one of ${[...SORTS.keys()].join(", ")}, with a leading - for descending`);
      return [];
    }),
  );

const filters = {
  "filter[service]": text().optional(),
  "filter[status]": customerFacingStatus.optional(),
  "filter[type]": text().optional(),
};

const query = z
  .looseObject({
    ...filters,
    page: wholeNumber(1, MAX_PAGE).optional().describe("From 1"),
    per_page: wholeNumber(1, 100).optional().describe("20 unless given, and at most 100"),
    sort: sort.optional().describe("created_at, started_at or renews_at, with a leading - for descending"),
  })
  // A filter that was ignored would look like one that matched everything.
  .superRefine((given, context) => {
    const message = `is unknown; use ${Object.keys(filters).join(", ")}`;
    for (const name of Object.keys(given).filter((key) => /^filter\b/.test(key) && !(key in filters)))
      context.addIssue({ code: "custom", path: [name], message });
  });

function pagingHeaders(
  c: RequestContext,
  page: number,
  perPage: number,
  total: number,
): Record<string, string> {
  const last = Math.max(1, Math.ceil(total / perPage));
  const pages = { first: 1, prev: Math.min(page - 1, last), next: page + 1, last };
  const links = Object.entries(pages)
    .filter(([, number]) => number >= 1 && number <= last)
    .map(([rel, number]) => {
      const url = new URL(c.req.url);
      url.searchParams.set("page", String(number));
      return `<${url}>; rel="${rel}"`;
    });
  return {
    "X-Total-Count": String(total),
    "X-Total-Pages": String(last),
    "X-Page": String(page),
    "X-Per-Page": String(perPage),
    Link: links.join(", "),
  };
}

export const listRoute: Route = route({
  method: "get",
  path: "/v1/subscriptions",
  summary: "List the customer's subscriptions",
  description: "The totals are in the headers X-Total-Count, X-Total-Pages, X-Page, X-Per-Page and Link.",
  access: "customer",
  query,
  reply: z.array(subscriptionSchema),
  async handle({ c, caller: { store, customerId }, query }) {
    const { page = 1, per_page: perPage = 20, sort: sorts = [] } = query;
    const { rows, total } = await listOwnSubscriptions(store, orNotFound(customerId, "Customer"), {
      service: query["filter[service]"],
      customerStatus: query["filter[status]"],
      type: query["filter[type]"],
      sorts,
      limit: perPage,
      offset: (page - 1) * perPage,
    });
    return c.json(rows.map(presentSubscription), 200, pagingHeaders(c, page, perPage, total));
  },
});
