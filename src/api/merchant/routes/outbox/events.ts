import { z } from "zod";
import { EVENT_TYPES } from "../../../../billing/model/event";
import { STATUSES } from "../../../../billing/model/subscription";
import { type EventPayload, payloadOf } from "../../../../engine/outbox/event-payload";
import { shownTime } from "../../../../http/fields";
import type { Route } from "../../../../http/routing/route";
import { events } from "../../../../store/schema/subscriptions";
import { readRoutes } from "../../resource";

const schema: z.ZodType<EventPayload> = z
  .object({
    id: z.string(),
    type: z.enum(EVENT_TYPES),
    timestamp: shownTime,
    data: z.object({
      subscriptionId: z.string(),
      customerId: z.string(),
      revision: z.int().describe("Orders the events of one subscription"),
      versionNumber: z.int(),
      status: z.enum(STATUSES).describe("The subscription's, after this revision"),
      invoiceId: z.string().optional(),
      paymentId: z.string().optional(),
      refundId: z.string().optional(),
      disputeId: z.string().optional(),
      paymentMethodId: z.string().optional(),
      creditNoteId: z.string().optional(),
      amountCents: z.int().optional(),
      currency: z.string().optional(),
      reason: z.string().optional(),
      renewsAt: shownTime.optional(),
      dueAt: shownTime.optional(),
      expiresAt: shownTime.optional(),
    }),
  })
  .meta({ id: "Event" });

export const eventRoutes: Route[] = readRoutes(
  { kind: "event", table: events, name: "event", permission: "pull.events", schema, present: payloadOf },
  { filters: { type: z.enum(EVENT_TYPES).optional() } },
);
