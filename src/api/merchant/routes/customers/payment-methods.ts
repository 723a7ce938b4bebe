import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { GATEWAYS } from "../../../../billing/model/payment";
import { addMethod, findCustomer } from "../../../../engine/customers/customers";
import { idOf, shownTime, text, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { paymentMethods } from "../../../../store/schema/customers";
import { findRecord, listRecords, updateRecord } from "../../../../store/sql/records";
import type { Row } from "../../../../store/sql/statements";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";
import { billingFields } from "./customers";

const schema = z
  .object({
    id: z.string(),
    customerId: z.string(),
    gateway: z.enum(GATEWAYS),
    label: z.string().nullable(),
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
    body: z
      .object({
        gateway: z.enum(GATEWAYS),
        token: text().optional(),
        billingCountry: billingFields.billingCountry,
        billingRegion: billingFields.billingRegion,
      })
      .refine(({ gateway, token }) => token || gateway === "offline", {
        path: ["token"],
        message: "is required",
      }),
    status: 201,
    reply: z.object({ paymentMethod: schema }),
    async handle({ caller, params, body }) {
      return {
        paymentMethod: present(await addMethod(caller, params.id, { ...body, token: body.token ?? "" })),
      };
    },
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
    description: "Subscriptions that used it follow the customer's default from then on.",
    access: { permission: "delete.payment-method" },
    params: z.object({ id: idOf("customer"), methodId: idOf("paymentMethod") }),
    reply: z.object({ paymentMethod: schema }),
    async handle({ caller: { store, now }, params }) {
      const method = orNotFound(
        await findRecord(store, paymentMethods, { id: params.methodId, customerId: params.id }),
        "Payment method",
      );
      const removedAt = method.removedAt ?? now;
      await updateRecord(store, paymentMethods, method.id, { removedAt });
      return { paymentMethod: present({ ...method, removedAt }) };
    },
  }),
];
