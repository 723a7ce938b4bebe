import { z } from "zod";
import { idOf, time } from "../../../../engine/fields";
import type { Route } from "../../../../http/routing/route";
import { commandRoute } from "./command-route";

const when = z.enum(["now", "period_end"]);
const itemParams = z.object({ id: idOf("subscription"), itemId: idOf("item") });

export const lifecycleRoutes: Route[] = [
  commandRoute({
    method: "post",
    path: "/api/subscriptions/{id}/cancel",
    summary: "Cancel a subscription",
    body: z.object({
      when,
      prorate: z.boolean().default(false).describe("Credits the unused time when it ends now"),
    }),
    command: ({ body }) =>
      body.when === "now" ? { type: "end", prorate: body.prorate } : { type: "cancel" },
  }),
  commandRoute({
    method: "delete",
    path: "/api/subscriptions/{id}/cancel",
    summary: "Revoke a cancellation",
    command: () => ({ type: "revoke" }),
  }),
  commandRoute({
    method: "post",
    path: "/api/subscriptions/{id}/pause",
    summary: "Pause access and billing",
    body: z.object({ until: time.nullish() }),
    command: ({ body }) => ({ type: "pause", until: body.until ?? null }),
  }),
  commandRoute({
    method: "delete",
    path: "/api/subscriptions/{id}/pause",
    summary: "Unpause",
    description: "The renewal moves on by the time spent paused.",
    command: () => ({ type: "unpause" }),
  }),
  commandRoute({
    method: "post",
    path: "/api/subscriptions/{id}/items/{itemId}/cancel",
    summary: "Cancel an add-on",
    description: "Cancelled now, its unused time is credited.",
    params: itemParams,
    body: z.object({ when: when.default("period_end") }),
    command: ({ params, body }) => ({ type: "cancel_items", itemIds: [params.itemId], when: body.when }),
  }),
  commandRoute({
    method: "delete",
    path: "/api/subscriptions/{id}/items/{itemId}/cancel",
    summary: "Revoke an add-on's cancellation",
    params: itemParams,
    command: ({ params }) => ({ type: "revoke_items", itemIds: [params.itemId] }),
  }),
];
