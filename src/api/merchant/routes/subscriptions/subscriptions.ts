import { z } from "zod";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { trialDays } from "../../../../engine/catalogue/plans";
import { execute } from "../../../../engine/commands/execute";
import { billingFields } from "../../../../engine/customers/customers";
import { email, idOf, metadata, quantity, text, time } from "../../../../engine/fields";
import { checkAttributes } from "../../../../engine/subscriptions/attributes";
import { subscribeToFreePlan, subscribeToPlan } from "../../../../engine/subscriptions/signup";
import { type Route, route } from "../../../../http/routing/route";
import { findView } from "../../../../store/subscriptions/views";
import { idParam } from "../../resource";
import { subscriptionSchema } from "../../shapes/subscription";
import { commandRoute, show, subscriptionReply } from "./command-route";

const attributeFields = {
  paymentMethodId: idOf("paymentMethod").nullish().describe("Null follows the customer's default"),
  notifyOnRenewal: z.boolean().optional(),
  brand: text().nullish(),
  note: z.string().max(2000).nullish(),
  orderId: idOf("order").nullish(),
  metadata: metadata.optional(),
};

export const subscriptionRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/subscriptions",
    summary: "Create a subscription",
    description:
      "Answers after the first charge, with 402 if that is declined, and with 409 if the customer already has a subscription.",
    access: { permission: "create.subscription" },
    body: z.object({
      customerId: idOf("customer"),
      planId: idOf("plan"),
      effectivePriceId: idOf("price"),
      startTimestamp: time.nullish(),
      quantity: quantity.default(1),
      addOns: z
        .array(z.object({ priceId: idOf("price"), quantity: quantity.default(1) }))
        .max(20)
        .default([]),
      couponCode: text(100).nullish(),
      trialDays: trialDays.optional(),
      allowMultiple: z.boolean().default(false),
      ...attributeFields,
    }),
    status: 201,
    reply: subscriptionReply,
    failure: "Failed to create subscription",
    async handle({ caller, body }) {
      const {
        customerId,
        planId,
        effectivePriceId,
        startTimestamp,
        quantity,
        addOns,
        couponCode,
        trialDays,
        allowMultiple,
        ...attributes
      } = body;
      const { subscription } = await subscribeToPlan(caller, {
        customerId,
        planId,
        priceId: effectivePriceId,
        quantity,
        addOns,
        couponCode: couponCode ?? undefined,
        startAt: startTimestamp ?? undefined,
        trialDays,
        exclusive: !allowMultiple,
        attributes,
      });
      return show(caller, subscription);
    },
  }),
  route({
    method: "post",
    path: "/api/subscriptions/create-free-subscription",
    summary: "Put a user on the free plan",
    description:
      "The free plan is the newest in an active pricing table with a price that costs nothing. The customer is found by `userId`, or created.",
    access: { permission: "create.subscription" },
    body: z.object({ customerEmail: email, customerName: text(), userId: text(), ...billingFields }),
    status: 201,
    reply: z.object({
      message: z.string(),
      subscription: subscriptionSchema,
      plan: z.object({ id: z.string(), name: z.string(), description: z.string().nullable() }),
      credit_grants_created: z.int(),
    }),
    failure: "Failed to create subscription",
    async handle({ caller, body: { customerEmail, customerName, ...details } }) {
      const { subscription, plan } = await subscribeToFreePlan(caller, {
        ...details,
        email: customerEmail,
        name: customerName,
      });
      return {
        message: "Free subscription created successfully",
        ...(await show(caller, subscription)),
        plan: { id: formatId("plan", plan.id), name: plan.name, description: plan.description },
        credit_grants_created: plan.credits.length,
      };
    },
  }),
  commandRoute({
    method: "patch",
    path: "/api/subscriptions/{id}",
    summary: "Change a subscription's method, notes or metadata",
    body: z.object(attributeFields),
    async command({ caller, params, body }) {
      const { customer } = orNotFound(await findView(caller.store, params.id), "Subscription");
      await checkAttributes(caller, customer.id, body);
      return { type: "amend", attributes: body };
    },
  }),
  route({
    method: "delete",
    path: "/api/subscriptions/{id}",
    summary: "End a subscription now and delete it",
    description: "Nothing is prorated. Its versions, invoices and payments stay readable.",
    access: { permission: "delete.subscription" },
    params: idParam("subscription"),
    reply: z.object({ success: z.boolean(), message: z.string() }),
    async handle({ caller, params }) {
      await execute(caller, params.id, { type: "delete" });
      return {
        success: true,
        message: "Subscription, associated features, and details canceled successfully",
      };
    },
  }),
];
