import { z } from "zod";
import { orNotFound, refuse } from "../../../../billing/core/refusal";
import { STATUSES } from "../../../../billing/model/subscription";
import { upcoming } from "../../../../engine/commands/execute";
import { findCustomer } from "../../../../engine/customers/customers";
import { idOf } from "../../../../engine/fields";
import type { Access } from "../../../../http/auth/access";
import { requirePermission } from "../../../../http/auth/access";
import { flag } from "../../../../http/fields";
import { streamed } from "../../../../http/responses/stream";
import { type Route, route } from "../../../../http/routing/route";
import { featureCatalogueFor } from "../../../../store/catalogue/catalogue";
import type { Page } from "../../../../store/sql/records";
import type { Store } from "../../../../store/store";
import {
  findView,
  hasMoreThan,
  listVersions,
  listViews,
  type SubscriptionView,
} from "../../../../store/subscriptions/views";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";
import { invoiceSchema, presentInvoice } from "../../shapes/invoices";
import {
  presentSubscription,
  presentVersion,
  subscriptionSchema,
  versionSchema,
} from "../../shapes/subscription";
import { subscriptionReply } from "./command-route";

/** A list without a limit is streamed in pages of this size, and as many of them as fit one invocation. */
const STREAM_PAGE = 500;
const MAX_STREAMED = 100_000;

const access: Access = { permission: "pull.subscriptions" };
const listQuery = z.object({ ...paging, includeFeatures: flag, status: z.enum(STATUSES).optional() });
const listReply = z.object({ subscriptions: z.array(subscriptionSchema), nextCursor });
const WHOLE_LIST = "Without `limit` it returns them all. Past 100,000 it refuses, and asks for `limit`.";

async function list(
  store: Store,
  query: z.infer<typeof listQuery>,
  customerId?: number,
): Promise<z.infer<typeof listReply> | Response> {
  const { limit, cursor, includeFeatures, status } = query;
  const filter = { customerId, status };
  const read = (from: number | undefined): Promise<Page<SubscriptionView>> =>
    listViews(store, { cursor: from, limit: limit ?? STREAM_PAGE }, filter, includeFeatures);
  const present = ({ rows }: Page<SubscriptionView>): z.infer<typeof subscriptionSchema>[] =>
    rows.map((view) => presentSubscription(view, includeFeatures));
  const first = await read(cursor);
  if (limit !== undefined || first.next === null)
    return { subscriptions: present(first), nextCursor: cursorAfter(first) };
  if (await hasMoreThan(store, MAX_STREAMED, filter)) {
    refuse(
      "invalid_request",
      `There are more than ${MAX_STREAMED} subscriptions; pass limit and follow nextCursor`,
      "limit",
    );
  }
  async function* chunks(): AsyncGenerator<string> {
    let page = first;
    yield `{"subscriptions":${JSON.stringify(present(page)).slice(0, -1)}`;
    while (page.next !== null) {
      page = await read(page.next);
      if (page.rows.length > 0) yield `,${JSON.stringify(present(page)).slice(1, -1)}`;
    }
    yield '],"nextCursor":null}';
  }
  return streamed(chunks(), { "Content-Type": "application/json" });
}

export const subscriptionReadRoutes: Route[] = [
  route({
    method: "get",
    path: "/api/subscriptions",
    summary: "List subscriptions",
    description: WHOLE_LIST,
    access,
    query: listQuery,
    reply: listReply,
    handle: ({ caller, query }) => list(caller.store, query),
  }),
  route({
    method: "get",
    path: "/api/subscriptions/customer/{customerId}",
    summary: "List a customer's subscriptions",
    description: WHOLE_LIST,
    access,
    params: z.object({ customerId: idOf("customer") }),
    query: listQuery,
    reply: listReply,
    handle: async ({ caller: { store }, params, query }) =>
      list(store, query, (await findCustomer(store, params.customerId)).id),
  }),
  route({
    method: "get",
    path: "/api/subscriptions/{id}",
    summary: "Read one subscription",
    access,
    params: idParam("subscription"),
    query: z.object({ includeFeatures: flag }),
    reply: subscriptionReply,
    async handle({ caller, params, query: { includeFeatures } }) {
      const view = orNotFound(
        await findView(caller.store, params.id, { withFeatures: includeFeatures }),
        "Subscription",
      );
      return { subscription: presentSubscription(view, includeFeatures) };
    },
  }),
  route({
    method: "get",
    path: "/api/subscriptions/{id}/versions",
    summary: "List a subscription's versions",
    description: "Those of a deleted subscription need `show_deleted` as well.",
    access,
    params: idParam("subscription"),
    query: z.object(paging),
    reply: z.object({ versions: z.array(versionSchema), nextCursor }),
    async handle({ caller, params: { id }, query }) {
      const { subscription } = orNotFound(
        await findView(caller.store, id, { deleted: true }),
        "Subscription",
      );
      if (subscription.deletedAt !== null) requirePermission(caller, "show_deleted");
      const page = await listVersions(caller.store, id, pageFor(query));
      const catalogue = await featureCatalogueFor(
        caller.store,
        page.rows.map(({ terms }) => terms),
      );
      return {
        versions: page.rows.map((version) => presentVersion(version, catalogue)),
        nextCursor: cursorAfter(page),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/subscriptions/{id}/upcoming-invoice",
    summary: "See the next invoice as it stands",
    description: "Null if there will be none.",
    access,
    params: idParam("subscription"),
    reply: z.object({ invoice: invoiceSchema.nullable() }),
    async handle({ caller, params }) {
      const invoice = await upcoming(caller, params.id);
      return { invoice: invoice && presentInvoice(invoice) };
    },
  }),
];
