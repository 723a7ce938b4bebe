import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { EVENT_TYPES } from "../../../../billing/model/event";
import { NOTIFICATION_TYPES } from "../../../../documents/emails/notification";
import { idOf } from "../../../../engine/fields";
import { readDelivery, replayDelivery } from "../../../../engine/outbox/endpoints";
import { listSandboxEmails } from "../../../../engine/outbox/sandbox-emails";
import type { Access } from "../../../../http/auth/access";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { type Delivery, listDeliveries } from "../../../../store/outbox/deliveries";
import { DELIVERY_STATUSES } from "../../../../store/schema/outbox";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";

const access: Access = { permission: "*" };
const status = z.enum(DELIVERY_STATUSES);

const emailDeliverySchema = z
  .object({
    id: z.string(),
    eventId: z.string(),
    eventType: z.enum(EVENT_TYPES),
    status,
    attempts: z.int(),
    error: z.string().nullable().describe("Why the last attempt failed, or why it was skipped"),
    lastAttemptAt: shownTime.nullable(),
    nextAttemptAt: shownTime.nullable(),
    deliveredAt: shownTime.nullable(),
    createdAt: shownTime.describe("By the real clock, as are its other times"),
  })
  .meta({ id: "EmailDelivery" });

const webhookDeliverySchema = z
  .object({ ...emailDeliverySchema.shape, endpointId: z.string(), responseStatus: z.int().nullable() })
  .meta({ id: "WebhookDelivery" });

const emailSchema = z
  .object({
    id: z.string(),
    type: z.enum(NOTIFICATION_TYPES),
    to: z.string(),
    subject: z.string(),
    text: z.string(),
    html: z.string(),
    createdAt: shownTime,
  })
  .meta({ id: "SandboxEmail" });

function present(delivery: Delivery): z.infer<typeof emailDeliverySchema> {
  const { eventType, status, attempts, error } = delivery;
  return {
    id: formatId("delivery", delivery.id),
    eventId: formatId("event", delivery.eventId),
    eventType,
    status,
    attempts,
    error,
    lastAttemptAt: timeOrNull(delivery.lastAttemptAt),
    nextAttemptAt: timeOrNull(delivery.nextAttemptAt),
    deliveredAt: timeOrNull(delivery.deliveredAt),
    createdAt: isoTime(delivery.createdAt),
  };
}

function presentWebhook(delivery: Delivery): z.infer<typeof webhookDeliverySchema> {
  const { destinationId, responseStatus } = delivery;
  return { ...present(delivery), endpointId: formatId("webhookEndpoint", destinationId), responseStatus };
}

const oneDelivery = {
  access,
  params: idParam("delivery"),
  reply: z.object({ webhookDelivery: webhookDeliverySchema }),
};

export const deliveryRoutes: Route[] = [
  route({
    method: "get",
    path: "/api/webhook-deliveries",
    summary: "List the webhooks of the last 30 days",
    access,
    query: z.object({ ...paging, endpointId: idOf("webhookEndpoint").optional(), status: status.optional() }),
    reply: z.object({ webhookDeliveries: z.array(webhookDeliverySchema), nextCursor }),
    async handle({ caller, query }) {
      const filter = { destinationId: query.endpointId, status: query.status };
      const page = await listDeliveries(caller.store, pageFor(query), filter);
      return { webhookDeliveries: page.rows.map(presentWebhook), nextCursor: cursorAfter(page) };
    },
  }),
  route({
    method: "get",
    path: "/api/webhook-deliveries/{id}",
    summary: "Read one webhook delivery",
    ...oneDelivery,
    handle: async ({ caller, params }) => ({
      webhookDelivery: presentWebhook(await readDelivery(caller.store, params.id)),
    }),
  }),
  route({
    method: "post",
    path: "/api/webhook-deliveries/{id}/replay",
    summary: "Send a webhook again",
    description: "It has the same `webhook-id` and body as before.",
    ...oneDelivery,
    handle: async ({ caller, params }) => ({
      webhookDelivery: presentWebhook(await replayDelivery(caller, params.id)),
    }),
  }),
  route({
    method: "get",
    path: "/api/email-deliveries",
    summary: "List how a live merchant's emails of the last 30 days went",
    access,
    query: z.object({ ...paging, status: status.optional() }),
    reply: z.object({ emailDeliveries: z.array(emailDeliverySchema), nextCursor }),
    async handle({ caller, query }) {
      const page = await listDeliveries(caller.store, pageFor(query), {
        channel: "email",
        status: query.status,
      });
      return { emailDeliveries: page.rows.map(present), nextCursor: cursorAfter(page) };
    },
  }),
  route({
    method: "get",
    path: "/api/sandbox/emails",
    summary: "List the emails that a sandbox would have sent",
    access: { permission: "pull.emails" },
    query: z.object({ ...paging, type: z.enum(NOTIFICATION_TYPES).optional() }),
    reply: z.object({ emails: z.array(emailSchema), nextCursor }),
    async handle({ c, caller, query }) {
      const env = { ...c.env, PUBLIC_URL: c.env.PUBLIC_URL ?? new URL(c.req.url).origin };
      const page = await listSandboxEmails({ ...caller, env }, pageFor(query), query.type);
      return {
        emails: page.rows.map((email) => ({
          ...email,
          id: formatId("email", email.id),
          createdAt: isoTime(email.createdAt),
        })),
        nextCursor: cursorAfter(page),
      };
    },
  }),
];
