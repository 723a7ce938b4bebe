import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import { findPurchase, selectPayment } from "../../engine/checkout/purchases";
import { returnLink } from "../../engine/payments/link-tokens";
import { admitByToken } from "../../http/auth/guests";
import type { Authorized } from "../../http/auth/principal";
import { allowedDestination } from "../../http/auth/redirects";
import type { RequestContext } from "../../http/context";
import { type Route, route } from "../../http/routing/route";
import { presentSubscription, subscriptionSchema } from "./replies";
import { PUBLIC } from "./wire";

const path = `${PUBLIC}/subscriptions/{token_value}`;
const params = z.object({ token_value: z.string() });

async function admitBuyer(c: RequestContext, token: string): Promise<{ id: number; caller: Authorized }> {
  // With no Authorization header to tell it, a shared cache might keep the reply.
  c.header("Cache-Control", "no-store");
  return orNotFound(await admitByToken(c, "purchase", token), "Subscription");
}

/** What a buyer does with nothing but their purchase's token. */
export const purchaseRoutes: Route[] = [
  route({
    method: "get",
    path,
    summary: "Read a purchase by its token",
    access: "open",
    params,
    reply: subscriptionSchema,
    async handle({ c, params }) {
      const { id, caller } = await admitBuyer(c, params.token_value);
      return presentSubscription(await findPurchase(caller, id), PUBLIC);
    },
  }),
  route({
    method: "get",
    path: `${path}/pay`,
    summary: "Send the buyer to pay",
    description:
      "Redirects to the gateway's page, which is reused while it is open, or to an offline method's instructions.",
    access: "open",
    params,
    query: z.object({
      redirect: z
        .string()
        .optional()
        .describe("Where the buyer goes afterwards: a URL on one of the merchant's allowed origins"),
    }),
    status: 302,
    async handle({ c, params: { token_value }, query }) {
      const { id, caller } = await admitBuyer(c, token_value);
      const { origin } = new URL(c.req.url);
      const destination = allowedDestination(caller.merchant, query.redirect);
      const returnUrl = await returnLink(c.env, origin, {
        merchantId: caller.merchant.id,
        subscriptionId: id,
      });
      const instructions = new URL(`/pay/instructions/${token_value}`, origin);
      if (destination) instructions.searchParams.set("redirect", destination);
      return c.redirect((await selectPayment(caller, id, { returnUrl, destination })) ?? instructions);
    },
  }),
];
