import { z } from "zod";
import { DAY, type Time } from "../../billing/core/calendar";
import { notFound, orNotFound } from "../../billing/core/refusal";
import type { Subscription } from "../../billing/model/subscription";
import { isPledgeLike } from "../../billing/pledges/pledge";
import { amendPledge, createPledge, requireOwner, stopPledge } from "../../engine/pledges/pledges";
import type { Authorized } from "../../http/auth/principal";
import { type Input, type Route, route } from "../../http/routing/route";
import { listPledges, type RenewalWindow } from "../../store/pledges/views";
import { customers } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import { findView, type SubscriptionView, viewOfSubscription } from "../../store/subscriptions/views";
import { missing } from "./errors";
import { answer, replySchema } from "./replies";
import { changeBody, createBody, detailsOf, idParams, listQuery } from "./requests";

type Reply = z.infer<typeof replySchema>;
type ListQuery = z.infer<typeof listQuery>;

/** Creating answers with these words too. */
const UPDATED = "Successfully updated the subscription";

async function findPledge(caller: Authorized, id: number): Promise<SubscriptionView> {
  const view = await findView(caller.store, id);
  if (!view || !(isPledgeLike(view.subscription) || caller.idempotency.resumed))
    notFound("Subscription", "id");
  requireOwner(caller, view.subscription.customerId);
  return view;
}

function windowOf(status: NonNullable<ListQuery["status"]>, now: Time): RenewalWindow {
  return status === "renewing" ? { until: now } : { after: now, until: now + DAY };
}

async function list({ c, caller, query }: Input<unknown, ListQuery>, customerId?: number): Promise<Reply> {
  const { status, after, before, count = 20 } = query;
  const renewing = status && windowOf(status, caller.now);
  const views = await listPledges(caller.store, { customerId, renewing, after, before, count });
  return answer(c, "Successfully retrieved a list of subscriptions", views);
}

async function show({ c, caller }: Input, msg: string, subscription: Subscription): Promise<Reply> {
  return answer(c, msg, [await viewOfSubscription(caller.store, subscription)]);
}

export const pledgeRoutes: Route[] = [
  route({
    method: "get",
    path: "/subscriptions",
    summary: "List subscriptions",
    description: "Those in US dollars that renew monthly or yearly and have not ended, in order of id.",
    access: { permission: "pull.subscriptions" },
    query: listQuery,
    reply: replySchema,
    handle: (input) => list(input),
  }),
  route({
    method: "get",
    path: "/users/{username}/subscriptions",
    summary: "List a user's subscriptions",
    access: { permission: "pull.subscriptions", orCustomer: true },
    params: z.object({ username: z.string() }),
    query: listQuery,
    reply: replySchema,
    async handle(input) {
      const { caller, params } = input;
      const user = orNotFound(await findRecord(caller.store, customers, params), "User", "username");
      requireOwner(caller, user.id);
      return list(input, user.id);
    },
  }),
  route({
    method: "post",
    path: "/subscriptions",
    summary: "Make a pledge",
    description:
      "The first charge is at `renews`, or now. If a charge made now is declined, the answer is 402.",
    access: { permission: "create.subscription", orCustomer: true },
    body: createBody,
    reply: replySchema,
    async handle(input) {
      const { caller, body } = input;
      const { amount: amountCents, period } = body.subscription;
      const details = detailsOf(body.subscription);
      const customerId = details.customerId ?? caller.customerId;
      if (customerId === null) throw missing("subscription.user_id");
      if (details.gateway && !details.paymentMethodId) throw missing("subscription.funding_id");
      if (details.paymentMethodId && !details.gateway) throw missing("subscription.funding_source");
      return show(
        input,
        UPDATED,
        await createPledge(caller, { ...details, customerId, amountCents, period }),
      );
    },
  }),
  route({
    method: "get",
    path: "/subscriptions/{id}",
    summary: "Read one subscription",
    access: { permission: "pull.subscriptions", orCustomer: true },
    params: idParams,
    reply: replySchema,
    handle: async ({ c, caller, params }) =>
      answer(c, "Successfully retrieved subscription information", [await findPledge(caller, params.id)]),
  }),
  route({
    method: "put",
    path: "/subscriptions/{id}",
    summary: "Change a subscription",
    description:
      "What is left out stays as it is. A new amount or period is billed from the next renewal. A user may set `amount`, `period` and `renews` only on a pledge.",
    access: { permission: "update.subscription", orCustomer: true },
    params: idParams,
    body: changeBody,
    reply: replySchema,
    async handle(input) {
      const { caller, params, body } = input;
      const view = await findPledge(caller, params.id);
      const { customerId = view.subscription.customerId, ...details } = detailsOf(body.subscription);
      return show(input, UPDATED, await amendPledge(caller, view, { ...details, customerId }));
    },
  }),
  route({
    method: "delete",
    path: "/subscriptions/{id}",
    summary: "Cancel a subscription",
    description:
      "It ends now, unless its user cancels one that is not a pledge: that runs to the end of its period.",
    access: { permission: "delete.subscription", orCustomer: true },
    params: idParams,
    reply: replySchema,
    async handle(input) {
      const { subscription } = await findPledge(input.caller, input.params.id);
      return show(
        input,
        "Successfully cancelled the subscription",
        await stopPledge(input.caller, subscription),
      );
    },
  }),
];
