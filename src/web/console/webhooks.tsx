import { z } from "zod";
import { formatId } from "../../billing/core/ids";
import { replayDelivery } from "../../engine/outbox/endpoints";
import { formatDateTime } from "../../i18n/dates";
import { type Delivery, listDeliveries } from "../../store/outbox/deliveries";
import { listEndpoints, MAX_ENDPOINTS } from "../../store/outbox/destinations";
import { DELIVERY_STATUSES } from "../../store/schema/outbox";
import { ActionButton, parseFields } from "../forms";
import { Badge, Card, Heading, Pager, Table } from "../parts";
import { idIn, pageIn, type Session, type View } from "../site";
import { plural } from "../wording";
import { type ConsoleScreen, pathTo } from "./screen";
import { StatusTabs } from "./tables";

const filters = z.object({ status: z.enum(DELIVERY_STATUSES).optional() });

function resultOf({ attempts, error, responseStatus, nextAttemptAt }: Delivery): string {
  const answer = error ?? (responseStatus && `HTTP ${responseStatus}`);
  const next = nextAttemptAt && `next at ${formatDateTime(nextAttemptAt)}`;
  return [plural(attempts, "attempt"), answer, next].filter(Boolean).join(" · ");
}

async function webhooksPage(session: Session): Promise<View> {
  const filter = parseFields(filters, session.c.req.query());
  const [endpoints, { rows, next }] = await Promise.all([
    listEndpoints(session.store, { limit: MAX_ENDPOINTS }),
    listDeliveries(session.store, pageIn(session), filter),
  ]);
  const endpointOf = ({ destinationId }: Delivery): string =>
    endpoints.rows.find(({ id }) => id === destinationId)?.url ?? "A deleted endpoint";
  const body = (
    <>
      <Heading title="Webhooks" note="Times here follow the real clock." />
      <Card title="Endpoints">
        <Table
          rows={endpoints.rows}
          empty="No endpoints yet. Add one with POST /api/webhook-endpoints."
          columns={[
            { head: "URL", kind: "text", cell: (row) => [row.url, <small>{row.description}</small>] },
            { head: "Events", kind: "extra", cell: (row) => row.types?.join(", ") ?? "All" },
            { head: "Status", cell: (row) => <Badge status={row.disabledReason ? "disabled" : "active"} /> },
          ]}
        />
      </Card>
      <Card title="Deliveries" aside={<StatusTabs session={session} statuses={DELIVERY_STATUSES} />}>
        <Table
          rows={rows}
          empty="No deliveries here."
          columns={[
            {
              head: "Event",
              cell: (row) => [
                row.eventType,
                <small>{`${formatId("event", row.eventId)} · ${formatDateTime(row.createdAt)}`}</small>,
              ],
            },
            { head: "Endpoint", kind: "extra text", cell: endpointOf },
            {
              head: "Status",
              cell: (row) => [<Badge status={row.status} />, <small>{resultOf(row)}</small>],
            },
            {
              head: "Actions",
              kind: "actions",
              cell: ({ id }) => (
                <ActionButton session={session} action={`${pathTo("delivery", id)}/replay`} look="small">
                  Replay
                </ActionButton>
              ),
            },
          ]}
        />
      </Card>
      <Pager session={session} next={next} />
    </>
  );
  return { title: "Webhooks", body };
}

/** Webhook endpoints and their deliveries, and sending one again. */
export const webhookScreens: ConsoleScreen[] = [
  { path: "/webhooks", permission: "*", show: webhooksPage },
  {
    path: "/webhooks/:id/replay",
    permission: "*",
    async act(session) {
      const { eventType } = await replayDelivery(session, idIn(session, "delivery"));
      return { said: `The ${eventType} webhook is being sent again.` };
    },
  },
];
