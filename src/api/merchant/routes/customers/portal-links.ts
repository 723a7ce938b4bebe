import { z } from "zod";
import { MAX_ADD_ONS } from "../../../../billing/catalogue/items";
import { isoTime, wholeSeconds } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { findPricesOnSale } from "../../../../engine/catalogue/prices";
import { findCustomer } from "../../../../engine/customers/customers";
import { portalLink } from "../../../../engine/customers/portal-links";
import { idOf, shownTime, webAddress } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";

const DEFAULT_SECONDS = 15 * 60;
const MAX_SECONDS = 24 * 3600;

/** It travels in the session's cookie. */
const MAX_RETURN_URL = 1000;

const schema = z
  .object({
    url: z.string(),
    customerId: z.string(),
    expiresAt: shownTime.describe("By the real clock, also in a sandbox"),
  })
  .meta({ id: "PortalLink" });

export const portalLinkRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/portal-links",
    summary: "Make a link to a customer's portal",
    description: "Whoever opens it before it expires acts as the customer for an hour.",
    // It gives what a customer's token gives, so it needs what making one needs.
    access: { permission: "*" },
    body: z.object({
      customerId: idOf("customer"),
      addOnPriceIds: z
        .array(idOf("price"))
        .max(MAX_ADD_ONS)
        .default([])
        .describe("The prices that the customer may add to a subscription"),
      returnUrl: webAddress.max(MAX_RETURN_URL).optional().describe("Where the portal's way back leads"),
      expiresIn: z.int().min(1).max(MAX_SECONDS).default(DEFAULT_SECONDS).describe("In seconds"),
    }),
    status: 201,
    reply: z.object({ portalLink: schema }),
    async handle({ c, caller: { env, store, merchant }, body: { expiresIn, ...grant } }) {
      await findCustomer(store, grant.customerId, "customerId");
      await findPricesOnSale(
        store,
        grant.addOnPriceIds.map((priceId, index) => ({ priceId, field: `addOnPriceIds.${index}` })),
      );
      return {
        portalLink: {
          url: await portalLink(env, c.req.url, { ...grant, merchantId: merchant.id }, expiresIn),
          customerId: formatId("customer", grant.customerId),
          expiresAt: isoTime(wholeSeconds(Date.now()) + expiresIn * 1000),
        },
      };
    },
  }),
];
