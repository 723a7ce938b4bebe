import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { GATEWAYS, METHOD_TYPES } from "../../../../billing/model/payment-method";
import { isBlocked } from "../../../../billing/payments/methods";
import { findCustomer } from "../../../../engine/customers/customers";
import { addMethod, paymentMethodInput, removeMethod } from "../../../../engine/customers/payment-methods";
import { idOf } from "../../../../engine/fields";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { paymentMethods } from "../../../../store/schema/customers";
import { listRecords } from "../../../../store/sql/records";
import type { Row } from "../../../../store/sql/statements";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    customerId: z.string(),
    gateway: z.enum(GATEWAYS),
    label: z.string().nullable(),
    type: z.enum(METHOD_TYPES).nullable().describe("Null if the gateway has not said"),
    expiresAt: shownTime.nullable().describe("For a card, the start of the month after its last"),
    blocked: z
      .boolean()
      .describe("Not charged automatically, after a hard decline, a dispute or the end of its mandate"),
    billingCountry: z.string().nullable(),
    billingRegion: z.string().nullable(),
    dedicated: z.boolean().describe("Imported for certain subscriptions only, and never the default"),
    removedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "PaymentMethod" });

function present({
  gateway,
  label,
  billingCountry,
  billingRegion,
  ...row
}: Row<typeof paymentMethods>): z.infer<typeof schema> {
  return {
    id: formatId("paymentMethod", row.id),
    customerId: formatId("customer", row.customerId),
    gateway,
    label,
    type: row.type,
    expiresAt: timeOrNull(row.expiresAt),
    blocked: isBlocked(row),
    billingCountry,
    billingRegion,
    dedicated: row.dedicated ?? false,
    removedAt: timeOrNull(row.removedAt),
    createdAt: isoTime(row.createdAt),
  };
}

export const paymentMethodRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/customers/{id}/payment-methods",
    summary: "Add a payment method",
    description: "It becomes the customer's default, and is tried at once on what they owe.",
    access: { permission: "create.payment-method" },
    params: idParam("customer"),
    body: paymentMethodInput,
    status: 201,
    reply: z.object({ paymentMethod: schema }),
    handle: async ({ caller, params, body }) => ({
      paymentMethod: present(await addMethod(caller, params.id, body)),
    }),
  }),
  route({
    method: "get",
    path: "/api/customers/{id}/payment-methods",
    summary: "List a customer's payment methods",
    description: "The newest that is not dedicated is the default.",
    access: { permission: "pull.payment-methods" },
    params: idParam("customer"),
    query: z.object(paging),
    reply: z.object({ paymentMethods: z.array(schema), nextCursor }),
    async handle({ caller: { store }, params, query }) {
      const { id: customerId } = await findCustomer(store, params.id);
      const page = await listRecords(store, paymentMethods, pageFor(query), { customerId, removedAt: null });
      return { paymentMethods: page.rows.map(present), nextCursor: cursorAfter(page) };
    },
  }),
  route({
    method: "delete",
    path: "/api/customers/{id}/payment-methods/{methodId}",
    summary: "Remove a payment method",
    description:
      "Subscriptions that used it follow the customer's default from then on. It is also detached at its provider, unless another record has its token.",
    access: { permission: "delete.payment-method" },
    params: z.object({ id: idOf("customer"), methodId: idOf("paymentMethod") }),
    reply: z.object({ paymentMethod: schema }),
    handle: async ({ caller, params }) => ({
      paymentMethod: present(await removeMethod(caller, params.id, params.methodId)),
    }),
  }),
];
