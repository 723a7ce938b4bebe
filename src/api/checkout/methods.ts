import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import type { Authorized } from "../../http/auth/principal";
import { offsetTime, withOffset } from "../../http/fields";
import { type Route, route } from "../../http/routing/route";
import { listOptions, type PaymentOption } from "../../store/checkout/views";
import { halPage, halPageOf, link, paging, sliceOf } from "./hal";
import { guardOf, PRIVATE, PUBLIC, type Side } from "./wire";

/** A payment option, which this API calls a payment method. */
export const methodSchema = z
  .object({
    id: z.int(),
    code: z.string(),
    position: z.int(),
    created_at: offsetTime,
    updated_at: offsetTime,
    enabled: z.boolean(),
    translations: z.object({
      en: z.object({
        locale: z.literal("en"),
        translatable: z.null(),
        id: z.int(),
        name: z.string(),
        description: z.string().nullable(),
        instructions: z.string().nullable(),
      }),
    }),
    gateway_config: z
      .object({
        factory_name: z.string(),
        gateway_name: z.string(),
        config: z.object({
          method: z.string(),
          minAmount: z.int().nullable(),
          maxAmount: z.int().nullable(),
        }),
        decrypted_config: z.null(),
        id: z.int(),
      })
      .optional()
      .describe("Left out under /public-api. It never holds a gateway's secret"),
    supports_recurring: z.boolean(),
    _links: z.object({ self: link }),
  })
  .meta({ id: "CheckoutMethod" });

/** The option as one side of the API shows it. */
export function presentMethod(option: PaymentOption, side: Side): z.infer<typeof methodSchema> {
  const { id, code, gateway, name, description, instructions, minAmount, maxAmount } = option;
  const config = { method: code, minAmount, maxAmount };
  return {
    id,
    code,
    position: option.position,
    created_at: withOffset(option.createdAt),
    updated_at: withOffset(option.updatedAt),
    enabled: option.enabled,
    translations: { en: { locale: "en", translatable: null, id, name, description, instructions } },
    gateway_config:
      side === PUBLIC
        ? undefined
        : { factory_name: gateway, gateway_name: `${gateway}_${code}`, config, decrypted_config: null, id },
    supports_recurring: option.supportsRecurring,
    _links: { self: { href: `${PRIVATE}/payment-methods/${code}` } },
  };
}

function routesFor(side: Side): Route[] {
  const path = `${side}/payment-methods`;
  const guard = guardOf(side, "pull.payment-options");
  const offered = async ({ store }: Authorized): Promise<PaymentOption[]> =>
    (await listOptions(store)).filter(({ enabled }) => enabled || side === PRIVATE);
  const kind = side === PUBLIC ? "enabled payment method" : "payment method";
  return [
    route({
      method: "get",
      path,
      summary: `List the ${kind}s`,
      description: "These are the merchant API's payment options, in order of position.",
      ...guard,
      query: paging,
      reply: halPageOf(methodSchema),
      async handle({ caller, query }) {
        const options = await offered(caller);
        const { offset, limit } = sliceOf(query);
        const items = options.slice(offset, offset + limit).map((option) => presentMethod(option, side));
        return halPage(path, query, options.length, items);
      },
    }),
    route({
      method: "get",
      path: `${path}/{code}`,
      summary: `Read one ${kind}`,
      ...guard,
      params: z.object({ code: z.string() }),
      reply: methodSchema,
      async handle({ caller, params }) {
        const option = (await offered(caller)).find(({ code }) => code === params.code);
        return presentMethod(orNotFound(option, "Payment method"), side);
      },
    }),
  ];
}

export const methodRoutes: Route[] = [PRIVATE, PUBLIC].flatMap(routesFor);
