import { z } from "zod";
import { offerOf } from "../../../../billing/catalogue/items";
import { isoTime } from "../../../../billing/core/calendar";
import { parseId } from "../../../../billing/core/ids";
import { refuse } from "../../../../billing/core/refusal";
import { findCoupon } from "../../../../engine/catalogue/coupons";
import { checkedGrants, featureValue } from "../../../../engine/catalogue/features";
import { findPricesOnSale } from "../../../../engine/catalogue/prices";
import { execute, preview } from "../../../../engine/commands/execute";
import { idOf, quantity, text, time } from "../../../../engine/fields";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { creditNotes, invoices } from "../../../../store/schema/invoices";
import { findRecords } from "../../../../store/sql/records";
import { idParam } from "../../resource";
import { creditNoteSchema, invoiceSchema, presentCreditNote, presentInvoice } from "../../shapes/invoices";
import { subscriptionSchema } from "../../shapes/subscription";
import { commandRoute, show } from "./command-route";

const NO_FEATURES = "No featureIds provided";

export const termsRoutes: Route[] = [
  commandRoute({
    method: "post",
    path: "/api/subscriptions/feature-overrides/{id}",
    summary: "Override a subscription's features",
    description: "The list replaces the plan's features whole, and makes a new version.",
    body: z.object({
      featureIds: z
        .array(idOf("feature"), {
          error: ({ input }) => (input === undefined || input === null ? NO_FEATURES : undefined),
        })
        .min(1, NO_FEATURES)
        .max(200),
      featureValues: z
        .record(z.string(), featureValue)
        .optional()
        .describe("By feature id. Others take the plan's value, or the feature's default."),
    }),
    async command({ caller, body: { featureIds, featureValues = {} } }) {
      const values = new Map(
        Object.entries(featureValues).map(([id, value]) => [parseId("feature", id) ?? 0, value]),
      );
      if ([...values.keys()].some((id) => !featureIds.includes(id))) {
        refuse("invalid_request", "featureValues names a feature that is not in featureIds", "featureValues");
      }
      const grants = featureIds.map((featureId) => ({ featureId, value: values.get(featureId) ?? null }));
      return { type: "override_features", features: await checkedGrants(caller.store, grants, "featureIds") };
    },
  }),
  commandRoute({
    method: "delete",
    path: "/api/subscriptions/feature-overrides/{id}",
    summary: "Go back to the plan's features",
    command: () => ({ type: "override_features", features: null }),
  }),
  commandRoute({
    method: "post",
    path: "/api/subscriptions/price-override/{id}",
    summary: "Override a subscription's price",
    description:
      "Takes any price in the same currency. It is prorated now, and keeps the plan and its features.",
    body: z.object({ priceId: idOf("price") }),
    async command({ caller, body: { priceId } }) {
      const [{ price }] = await findPricesOnSale(caller, [{ priceId, field: "priceId" }]);
      return { type: "override_price", price };
    },
  }),
  route({
    method: "post",
    path: "/api/subscriptions/{id}/change",
    summary: "Change plan or seats",
    description: "A change made now is prorated. A preview has no `subscription`, since it changes nothing.",
    access: { permission: "update.subscription" },
    params: idParam("subscription"),
    body: z
      .object({
        priceId: idOf("price").optional(),
        quantity: quantity.optional(),
        when: z.enum(["now", "period_end"]),
        preview: z.boolean().default(false),
        prorationDate: time
          .optional()
          .describe("From a preview of the last hour, to be charged exactly what it showed"),
      })
      .refine((body) => body.priceId !== undefined || body.quantity, {
        path: ["priceId"],
        message: "Give a priceId, a quantity, or both",
      }),
    reply: z.object({
      subscription: subscriptionSchema.optional(),
      invoice: invoiceSchema.nullable(),
      creditNotes: z.array(creditNoteSchema),
      prorationDate: shownTime.optional().describe("In a preview"),
    }),
    async handle({ caller, params: { id }, body }) {
      const [to = null] = await findPricesOnSale(
        caller,
        body.priceId === undefined ? [] : [{ priceId: body.priceId, field: "priceId" }],
      );
      const { quantity = null, when, prorationDate } = body;
      const command = { type: "change", to, quantity, when, prorationDate } as const;
      if (body.preview) {
        const { invoice, creditNotes, ...previewed } = await preview(caller, id, command);
        return {
          invoice: invoice && presentInvoice(invoice),
          creditNotes: creditNotes.map(presentCreditNote),
          prorationDate: isoTime(prorationDate ?? previewed.prorationDate),
        };
      }
      const { subscription, made } = await execute(caller, id, command);
      const invoice = [...(await findRecords(caller.store, invoices, made)).values()].find(
        ({ reason }) => reason === "change",
      );
      const notes = [...(await findRecords(caller.store, creditNotes, made)).values()];
      return {
        ...(await show(caller, subscription)),
        invoice: invoice ? presentInvoice(invoice) : null,
        creditNotes: notes.map(presentCreditNote),
      };
    },
  }),
  commandRoute({
    method: "delete",
    path: "/api/subscriptions/{id}/change",
    summary: "Withdraw a scheduled change",
    command: () => ({ type: "withdraw_change" }),
  }),
  commandRoute({
    method: "post",
    path: "/api/subscriptions/{id}/items",
    summary: "Add an add-on",
    description: "It is charged now for what is left of its period.",
    body: z.object({ priceId: idOf("price"), quantity: quantity.default(1) }),
    status: 201,
    async command({ caller, body: { priceId, quantity } }) {
      const [{ plan, price }] = await findPricesOnSale(caller, [{ priceId, field: "priceId" }]);
      return { type: "add_item", offer: offerOf(plan, price, quantity) };
    },
  }),
  commandRoute({
    method: "post",
    path: "/api/subscriptions/{id}/coupon",
    summary: "Apply a coupon",
    description: "It counts from the next invoice, and replaces any other.",
    body: z.object({ code: text(100) }),
    command: async ({ caller, body }) => ({
      type: "set_coupon",
      coupon: await findCoupon(caller.store, body.code, "code"),
    }),
  }),
  commandRoute({
    method: "delete",
    path: "/api/subscriptions/{id}/coupon",
    summary: "Take a coupon off",
    command: () => ({ type: "set_coupon", coupon: null }),
  }),
];
