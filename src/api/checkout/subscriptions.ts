import { z } from "zod";
import { findPurchase } from "../../engine/checkout/purchases";
import { execute } from "../../engine/commands/execute";
import { bareId } from "../../http/fields";
import { type Route, route } from "../../http/routing/route";
import { listCheckoutViews } from "../../store/checkout/views";
import { halPage, halPageOf, paging, sliceOf } from "./hal";
import { presentSubscription, subscriptionSchema } from "./replies";
import { PRIVATE } from "./wire";

const path = `${PRIVATE}/subscriptions`;
const subscriptionParams = z.object({ id: bareId });
const paymentParams = z.object({ id: bareId, paymentId: bareId });

export const subscriptionRoutes: Route[] = [
  route({
    method: "get",
    path,
    summary: "List subscriptions",
    description: "Oldest first, whichever API they were made through.",
    access: { permission: "pull.subscriptions" },
    query: paging,
    reply: halPageOf(subscriptionSchema),
    async handle({ caller, query }) {
      const { items, total } = await listCheckoutViews(caller.store, sliceOf(query));
      return halPage(
        path,
        query,
        total,
        items.map((view) => presentSubscription(view, PRIVATE)),
      );
    },
  }),
  route({
    method: "get",
    path: `${path}/{id}`,
    summary: "Read a subscription",
    access: { permission: "pull.subscriptions" },
    params: subscriptionParams,
    reply: subscriptionSchema,
    handle: async ({ caller, params }) => presentSubscription(await findPurchase(caller, params.id), PRIVATE),
  }),
  route({
    method: "delete",
    path: `${path}/{id}`,
    summary: "Delete a subscription",
    description: "Its billing ends now, and nothing is prorated.",
    access: { permission: "delete.subscription" },
    params: subscriptionParams,
    status: 204,
    async handle({ caller, params }) {
      await execute(caller, params.id, { type: "delete" });
    },
  }),
  route({
    method: "delete",
    path: `${path}/{id}/payments/{paymentId}/cancel`,
    summary: "Cancel a recurring subscription's payment",
    description: "Nothing more is charged, and time that has been paid for is kept.",
    access: { permission: "update.subscription" },
    params: paymentParams,
    status: 204,
    async handle({ caller, params: { id, paymentId } }) {
      await execute(caller, id, { type: "cancel_payments", paymentId });
    },
  }),
  route({
    method: "put",
    path: `${path}/{id}/payments/{paymentId}/complete`,
    summary: "Complete a subscription's payment",
    description:
      "Records that the purchase's money has come offline. A payment page that is open is expired first.",
    access: { permission: "update.subscription" },
    params: paymentParams,
    status: 204,
    async handle({ caller, params: { id, paymentId } }) {
      await execute(caller, id, { type: "complete_purchase", paymentId });
    },
  }),
];
