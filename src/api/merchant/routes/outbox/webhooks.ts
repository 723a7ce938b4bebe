import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { EVENT_TYPES } from "../../../../billing/model/event";
import {
  createEndpoint,
  type EndpointWithSecret,
  endpointChanges,
  endpointInput,
  readEndpoint,
  removeEndpoint,
  replayFailed,
  rotateSecret,
  updateEndpoint,
} from "../../../../engine/outbox/endpoints";
import type { Access } from "../../../../http/auth/access";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { type Destination, listEndpoints } from "../../../../store/outbox/destinations";
import { destinations } from "../../../../store/schema/outbox";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";

const PATH = "/api/webhook-endpoints";
const MAX_OVERLAP_SECONDS = 7 * 24 * 3600;

const access: Access = { permission: "*" };
const params = idParam("webhookEndpoint");

const endpointSchema = z
  .object({
    id: z.string(),
    url: z.string(),
    types: z.array(z.enum(EVENT_TYPES)).nullable().describe("Null for all of them"),
    description: z.string().nullable(),
    enabled: z.boolean(),
    disabledReason: z.enum(destinations.disabledReason.enumValues).nullable(),
    failingSince: shownTime.nullable().describe("The first failure since the last success"),
    createdAt: shownTime,
  })
  .meta({ id: "WebhookEndpoint" });

const reply = z.object({ webhookEndpoint: endpointSchema });
const revealingReply = z.object({
  webhookEndpoint: z.object({ ...endpointSchema.shape, secret: z.string() }),
});

function present(endpoint: Destination): z.infer<typeof endpointSchema> {
  const { id, url, types, description, disabledReason, failingSince, createdAt } = endpoint;
  return {
    id: formatId("webhookEndpoint", id),
    url,
    types,
    description,
    enabled: disabledReason === null,
    disabledReason,
    failingSince: timeOrNull(failingSince),
    createdAt: isoTime(createdAt),
  };
}

function reveal({ endpoint, secret }: EndpointWithSecret): z.infer<typeof revealingReply> {
  return { webhookEndpoint: { ...present(endpoint), secret } };
}

export const webhookRoutes: Route[] = [
  route({
    method: "post",
    path: PATH,
    summary: "Add a webhook endpoint",
    description: "It is sent the events from now on. Its secret is shown only in this reply.",
    access,
    body: endpointInput,
    status: 201,
    reply: revealingReply,
    handle: async ({ caller, body }) => reveal(await createEndpoint(caller, body)),
  }),
  route({
    method: "get",
    path: PATH,
    summary: "List webhook endpoints",
    access,
    query: z.object(paging),
    reply: z.object({ webhookEndpoints: z.array(endpointSchema), nextCursor }),
    async handle({ caller, query }) {
      const page = await listEndpoints(caller.store, pageFor(query));
      return { webhookEndpoints: page.rows.map(present), nextCursor: cursorAfter(page) };
    },
  }),
  route({
    method: "get",
    path: `${PATH}/{id}`,
    summary: "Read one webhook endpoint",
    access,
    params,
    reply,
    handle: async ({ caller, params: { id } }) => ({
      webhookEndpoint: present(await readEndpoint(caller.store, id)),
    }),
  }),
  route({
    method: "patch",
    path: `${PATH}/{id}`,
    summary: "Change, disable or enable a webhook endpoint",
    description: "One that is enabled again is sent what it missed.",
    access,
    params,
    body: endpointChanges,
    reply,
    handle: async ({ caller, params, body }) => ({
      webhookEndpoint: present(await updateEndpoint(caller, params.id, body)),
    }),
  }),
  route({
    method: "delete",
    path: `${PATH}/{id}`,
    summary: "Delete a webhook endpoint",
    description: "What it had waiting is skipped. Its deliveries stay in the log.",
    access,
    params,
    reply: z.object({ webhookEndpoint: z.object({ id: z.string(), deleted: z.literal(true) }) }),
    async handle({ caller, params: { id } }) {
      await removeEndpoint(caller, id);
      return { webhookEndpoint: { id: formatId("webhookEndpoint", id), deleted: true as const } };
    },
  }),
  route({
    method: "post",
    path: `${PATH}/{id}/rotate-secret`,
    summary: "Give a webhook endpoint a new secret",
    description:
      "For a while each webhook is signed with both, so the receiver can change over without a gap.",
    access,
    params,
    body: z.object({
      expiresIn: z
        .int()
        .min(0)
        .max(MAX_OVERLAP_SECONDS)
        .default(24 * 3600)
        .describe("Seconds for which the old secret still signs"),
    }),
    reply: revealingReply,
    handle: async ({ caller, params: { id }, body }) =>
      reveal(await rotateSecret(caller, id, body.expiresIn * 1000)),
  }),
  route({
    method: "post",
    path: `${PATH}/{id}/replay`,
    summary: "Send an endpoint's failed webhooks again",
    description: "Takes the oldest 500. While `more` is true, send it again.",
    access,
    params,
    reply: z.object({ replayed: z.int(), more: z.boolean() }),
    handle: ({ caller, params: { id } }) => replayFailed(caller, id),
  }),
];
