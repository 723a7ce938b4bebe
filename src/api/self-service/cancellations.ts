import { z } from "zod";
import { itemsOf } from "../../billing/catalogue/items";
import type { Command } from "../../billing/commands";
import { execute } from "../../engine/commands/execute";
import { idOf } from "../../engine/fields";
import { type Route, route } from "../../http/routing/route";
import { plans } from "../../store/schema/catalogue";
import { findRecords } from "../../store/sql/records";
import { cancellationSchema, itemSchema, presentCancellation, presentItem } from "./shapes";

type Heading = Pick<Route, "method" | "path" | "summary" | "description">;

const params = z.object({ id: idOf("subscription") });

function subscriptionRoute(heading: Heading, command: Command): Route {
  return route({
    ...heading,
    access: "customer",
    params,
    reply: z.object({ data: cancellationSchema }),
    async handle({ caller, params: { id } }) {
      const { subscription } = await execute(caller, id, command);
      return { data: presentCancellation(subscription) };
    },
  });
}

function itemsRoute(heading: Heading, commandFor: (itemIds: number[]) => Command): Route {
  return route({
    ...heading,
    access: "customer",
    params,
    body: z.object({ items: z.array(idOf("item")).min(1, "must name at least one item").max(100) }),
    reply: z.object({
      items: z.array(
        itemSchema.extend({ internal_name: z.string().describe("Its plan's SKU, or its name") }),
      ),
    }),
    async handle({ caller, params: { id }, body }) {
      const itemIds = [...new Set(body.items)];
      const { subscription } = await execute(caller, id, commandFor(itemIds));
      const held = itemsOf(subscription.terms);
      const named = itemIds.flatMap((itemId) => held.find((item) => item.id === itemId) ?? []);
      const planIds = named.flatMap(({ planId }) => planId ?? []);
      const plansById = await findRecords(caller.store, plans, planIds);
      return {
        items: named.map((item) => ({
          ...presentItem(subscription, item),
          internal_name: plansById.get(item.planId ?? 0)?.sku ?? item.name,
        })),
      };
    },
  });
}

export const cancellationRoutes: Route[] = [
  subscriptionRoute(
    {
      method: "post",
      path: "/v1/subscriptions/{id}/cancel",
      summary: "Cancel a subscription",
      description: "Access lasts to the end of the period.",
    },
    { type: "cancel" },
  ),
  subscriptionRoute(
    {
      method: "delete",
      path: "/v1/subscriptions/{id}/cancel",
      summary: "Revoke a cancellation",
      description: "A customer can revoke only a cancellation of their own, and only until access ends.",
    },
    { type: "revoke" },
  ),
  itemsRoute(
    {
      method: "post",
      path: "/v1/subscriptions/{id}/items/cancel",
      summary: "Cancel add-ons",
      description: "Each lasts to the end of its own period.",
    },
    (itemIds) => ({ type: "cancel_items", itemIds, when: "period_end" }),
  ),
  itemsRoute(
    {
      method: "delete",
      path: "/v1/subscriptions/{id}/items/revoke",
      summary: "Revoke the cancellation of add-ons",
    },
    (itemIds) => ({ type: "revoke_items", itemIds }),
  ),
];
