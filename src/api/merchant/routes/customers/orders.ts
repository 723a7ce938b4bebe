import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { findCustomer } from "../../../../engine/customers/customers";
import { idOf, shownTime, text } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { orders } from "../../../../store/schema/customers";
import { createRecord } from "../../../../store/sql/records";
import { type Resource, readRoutes } from "../../resource";

const schema = z
  .object({ id: z.string(), customerId: z.string(), reference: z.string(), createdAt: shownTime })
  .meta({ id: "Order" });

const order: Resource<typeof orders, z.infer<typeof schema>> = {
  kind: "order",
  table: orders,
  name: "order",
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
    body: z.object({ customerId: idOf("customer"), reference: text() }),
    status: 201,
    reply: z.object({ order: schema }),
    async handle({ caller: { store, now }, body }) {
      await findCustomer(store, body.customerId, "customerId");
      return { order: order.present(await createRecord(store, orders, { ...body, createdAt: now })) };
    },
  }),
  ...readRoutes(order, { filters: { customerId: idOf("customer").optional() } }),
];
