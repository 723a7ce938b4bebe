import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { createOrder, orderInput } from "../../../../engine/customers/orders";
import { idOf } from "../../../../engine/fields";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { orders } from "../../../../store/schema/customers";
import { type Resource, readRoutes } from "../../resource";

const schema = z
  .object({ id: z.string(), customerId: z.string(), reference: z.string(), createdAt: shownTime })
  .meta({ id: "Order" });

const order: Resource<typeof orders, z.infer<typeof schema>> = {
  kind: "order",
  table: orders,
  name: "order",
  permission: "pull.orders",
  schema,
  present: ({ id, customerId, reference, createdAt }) => ({
    id: formatId("order", id),
    customerId: formatId("customer", customerId),
    reference,
    createdAt: isoTime(createdAt),
  }),
};

/** Purchases that were made elsewhere. */
export const orderRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/orders",
    summary: "Record an order",
    description:
      "A purchase made elsewhere, which that customer's subscriptions can point to. Nothing is billed.",
    access: { permission: "create.order" },
    body: orderInput,
    status: 201,
    reply: z.object({ order: schema }),
    handle: async ({ caller, body }) => ({ order: order.present(await createOrder(caller, body)) }),
  }),
  ...readRoutes(order, { filters: { customerId: idOf("customer").optional() } }),
];
