import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { GATEWAYS } from "../../../../billing/model/payment-method";
import {
  createPaymentOption,
  paymentOptionChanges,
  paymentOptionInput,
  updatePaymentOption,
} from "../../../../engine/checkout/payment-options";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { paymentOptions } from "../../../../store/schema/catalogue";
import { idParam, type Resource, readRoutes } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    code: z.string(),
    gateway: z.enum(GATEWAYS),
    name: z.string(),
    description: z.string().nullable(),
    instructions: z.string().nullable(),
    position: z.int(),
    supportsRecurring: z.boolean(),
    minAmount: z.int().nullable(),
    maxAmount: z.int().nullable(),
    enabled: z.boolean(),
    createdAt: shownTime,
    updatedAt: shownTime,
  })
  .meta({ id: "PaymentOption" });

const option: Resource<typeof paymentOptions, z.infer<typeof schema>> = {
  kind: "paymentOption",
  table: paymentOptions,
  name: "payment option",
  permission: "pull.payment-options",
  schema,
  present: ({ id, merchantId: _, createdAt, updatedAt, ...row }) => ({
    id: formatId("paymentOption", id),
    ...row,
    createdAt: isoTime(createdAt),
    updatedAt: isoTime(updatedAt),
  }),
};

export const paymentOptionRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/payment-options",
    summary: "Create a payment option",
    description: "A way to pay that a checkout offers. The checkout API calls it a payment method.",
    access: { permission: "create.payment-option" },
    body: paymentOptionInput,
    status: 201,
    reply: z.object({ paymentOption: schema }),
    handle: async ({ caller, body }) => ({
      paymentOption: option.present(await createPaymentOption(caller, body)),
    }),
  }),
  ...readRoutes(option),
  route({
    method: "patch",
    path: "/api/payment-options/{id}",
    summary: "Update a payment option",
    description: "Its code and gateway stay. Disabling it stops new purchases, and leaves renewals alone.",
    access: { permission: "update.payment-option" },
    params: idParam("paymentOption"),
    body: paymentOptionChanges,
    reply: z.object({ paymentOption: schema }),
    handle: async ({ caller, params, body }) => ({
      paymentOption: option.present(await updatePaymentOption(caller, params.id, body)),
    }),
  }),
];
