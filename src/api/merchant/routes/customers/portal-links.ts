import { z } from "zod";
import { isoTime, wholeSeconds } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { createPortalLink, portalLinkInput } from "../../../../engine/customers/portal-links";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";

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
    body: portalLinkInput,
    status: 201,
    reply: z.object({ portalLink: schema }),
    handle: async ({ c, caller, body }) => ({
      portalLink: {
        url: await createPortalLink(caller, c.req.url, body),
        customerId: formatId("customer", body.customerId),
        expiresAt: isoTime(wholeSeconds(Date.now()) + body.expiresIn * 1000),
      },
    }),
  }),
];
