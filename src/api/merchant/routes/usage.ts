import { z } from "zod";
import { parseId } from "../../../billing/core/ids";
import type { Entitlement } from "../../../billing/usage/entitlements";
import { decimal, idOf, text, time } from "../../../engine/fields";
import { entitlements, recordUsage } from "../../../engine/usage/usage";
import type { Access } from "../../../http/auth/access";
import type { Authorized } from "../../../http/auth/principal";
import { flag } from "../../../http/fields";
import { type Route, route } from "../../../http/routing/route";
import { USAGE_DECIMALS } from "../../../store/usage/totals";

const event = z
  .object({
    customerId: idOf("customer").optional(),
    userId: text().optional(),
    subscriptionId: idOf("subscription")
      .optional()
      .describe("Needed where the customer has several with this meter"),
    meter: text(100),
    value: decimal(USAGE_DECIMALS),
    idempotencyKey: z.string().min(1).max(255),
    timestamp: time.optional().describe("Now, unless given. At most 35 days ago."),
  })
  .refine(({ customerId, userId }) => customerId !== undefined || userId !== undefined, {
    path: ["customerId"],
    message: "Give a customerId or a userId",
  });

const entitlementSchema = z
  .object({
    feature: z.object({ slug: z.string(), value: z.string().nullable() }),
    entitled: z.boolean(),
    source: z.enum(["plan", "override", "add_on", "credits"]).nullable(),
    remaining: z.number().optional().describe("Credits left this period"),
  })
  .meta({ id: "Entitlement" });

function present({
  slug,
  value,
  entitled,
  source,
  remaining,
}: Entitlement): z.infer<typeof entitlementSchema> {
  return {
    feature: { slug, value },
    entitled,
    source,
    remaining: remaining === undefined ? undefined : Number(remaining),
  };
}

const access: Access = { permission: "pull.entitlements" };
const query = z.object({ isExtCustId: flag.describe("Whether customerId is the merchant's own userId") });

function entitlementsFor(caller: Authorized, customerId: string, external: boolean): Promise<Entitlement[]> {
  return entitlements(
    caller,
    external ? { userId: customerId } : { id: parseId("customer", customerId) ?? 0 },
  );
}

export const usageRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/usage",
    summary: "Record usage",
    description: "The batch is stored before the reply, whole or not at all. An event counts once per key.",
    access: { permission: "create.usage" },
    body: z.object({ events: z.array(event).min(1).max(1000) }),
    status: 201,
    reply: z.object({ usage: z.object({ accepted: z.int(), duplicates: z.int() }) }),
    handle: async ({ caller, body }) => ({ usage: await recordUsage(caller, body.events) }),
  }),
  route({
    method: "get",
    path: "/api/entitlements/{customerId}",
    summary: "List what a customer may use",
    access,
    params: z.object({ customerId: z.string() }),
    query,
    reply: z.object({ entitlements: z.array(entitlementSchema) }),
    async handle({ caller, params, query }) {
      return {
        entitlements: (await entitlementsFor(caller, params.customerId, query.isExtCustId)).map(present),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/entitlements/{customerId}/feature/{slug}",
    summary: "Ask whether a customer may use a feature",
    access,
    params: z.object({ customerId: z.string(), slug: z.string() }),
    query,
    reply: entitlementSchema,
    async handle({ caller, params: { customerId, slug }, query }) {
      const held = (await entitlementsFor(caller, customerId, query.isExtCustId)).find(
        (entitlement) => entitlement.slug === slug,
      );
      return held ? present(held) : { feature: { slug, value: null }, entitled: false, source: null };
    },
  }),
];
