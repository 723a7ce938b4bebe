import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound, refuse } from "../../../../billing/core/refusal";
import { GATEWAYS } from "../../../../billing/model/payment";
import { connect } from "../../../../gateways/connect";
import { cents, shownTime, text } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { MAX_OPTIONS } from "../../../../store/checkout/views";
import { paymentOptions } from "../../../../store/schema/catalogue";
import { createRecord, findRecord, listRecords, updateRecord } from "../../../../store/sql/records";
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
  schema,
  present: ({ id, merchantId: _, createdAt, updatedAt, ...row }) => ({
    id: formatId("paymentOption", id),
    ...row,
    createdAt: isoTime(createdAt),
    updatedAt: isoTime(updatedAt),
  }),
};

const limit = cents.nullish().describe("In hundredths, like every amount in the checkout API");

const changeable = z.object({
  name: text(),
  description: text(2000).nullish(),
  instructions: text(4000).nullish().describe("Shown to a buyer who pays offline"),
  position: z.int().min(0).max(1_000_000).optional().describe("Its place in the checkout's list"),
  supportsRecurring: z.boolean(),
  minAmount: limit,
  maxAmount: limit,
  enabled: z.boolean().optional(),
});

function checkLimits({
  minAmount,
  maxAmount,
}: Pick<z.infer<typeof changeable>, "minAmount" | "maxAmount">): void {
  if ((minAmount ?? 0) > (maxAmount ?? Infinity))
    refuse("invalid_request", "maxAmount must not be below minAmount", "maxAmount");
}

export const paymentOptionRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/payment-options",
    summary: "Create a payment option",
    description: "A way to pay that a checkout offers. The checkout API calls it a payment method.",
    access: { permission: "create.payment-option" },
    body: changeable.extend({
      code: text(64).regex(/^\w[\w.-]*$/, "must be made of letters, digits, _, - and ."),
      gateway: z.enum(GATEWAYS),
    }),
    status: 201,
    reply: z.object({ paymentOption: schema }),
    async handle({ caller, body }) {
      const { store, now } = caller;
      checkLimits(body);
      // A provider may be connected later, but a live merchant will never have the sandbox.
      if (body.gateway === "sandbox") await connect(body.gateway, caller);
      const { rows } = await listRecords(store, paymentOptions, { limit: MAX_OPTIONS });
      if (rows.length === MAX_OPTIONS)
        refuse("invalid_request", `A merchant has at most ${MAX_OPTIONS} payment options`);
      const defaults = { position: Math.max(0, ...rows.map(({ position }) => position)) + 1, enabled: true };
      const values = { ...defaults, ...body, createdAt: now, updatedAt: now };
      return { paymentOption: option.present(await createRecord(store, paymentOptions, values)) };
    },
  }),
  ...readRoutes(option),
  route({
    method: "patch",
    path: "/api/payment-options/{id}",
    summary: "Update a payment option",
    description: "Its code and gateway stay. Disabling it stops new purchases, and leaves renewals alone.",
    access: { permission: "update.payment-option" },
    params: idParam("paymentOption"),
    body: changeable.partial(),
    reply: z.object({ paymentOption: schema }),
    async handle({ caller: { store, now }, params: { id }, body }) {
      checkLimits({
        ...orNotFound(await findRecord(store, paymentOptions, { id }), "Payment option"),
        ...body,
      });
      const updated = await updateRecord(store, paymentOptions, id, { ...body, updatedAt: now });
      return { paymentOption: option.present(orNotFound(updated, "Payment option")) };
    },
  }),
];
