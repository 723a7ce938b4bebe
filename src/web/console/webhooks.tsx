import { z } from "zod";
import { formatId } from "../../billing/core/ids";
import { replayDelivery } from "../../engine/outbox/endpoints";
import { type Delivery, listDeliveries } from "../../store/outbox/deliveries";
import { listEndpoints, MAX_ENDPOINTS } from "../../store/outbox/destinations";
import { DELIVERY_STATUSES } from "../../store/schema/outbox";
import { ActionButton, parseFields } from "../forms";
import { Badge, Card, Heading, Pager, Table } from "../parts";
import { idIn, pageIn, type View, type Visit } from "../site";
import { moment, plural } from "../wording";
import { type ConsoleScreen, pathTo } from "./screen";
import { StatusTabs } from "./tables";

const filters = z.object({ status: z.enum(DELIVERY_STATUSES).optional() });

function resultOf({ attempts, error, responseStatus, nextAttemptAt }: Delivery): string {
  const answer = error ?? (responseStatus && `HTTP ${responseStatus}`);
  const next = nextAttemptAt && `next at ${moment(nextAttemptAt)}`;
  return [plural(attempts, "attempt"), answer, next].filter(Boolean).join(" · ");
}

async function webhooksPage(visit: Visit): Promise<View> {
  const filter = parseFields(filters, visit.c.req.query());
  const [endpoints, { rows, next }] = await Promise.all([
    listEndpoints(visit.store, { limit: MAX_ENDPOINTS }),
    listDeliveries(visit.store, pageIn(visit), filter),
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
      <Card title="Deliveries" aside={<StatusTabs visit={visit} statuses={DELIVERY_STATUSES} />}>
        <Table
          rows={rows}
          empty="No deliveries here."
          columns={[
            {
              head: "Event",
              cell: (row) => [
                row.eventType,
                <small>{`${formatId("event", row.eventId)} · ${moment(row.createdAt)}`}</small>,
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
                <ActionButton visit={visit} action={`${pathTo("delivery", id)}/replay`} look="small">
                  Replay
                </ActionButton>
              ),
            },
          ]}
        />
      </Card>
      <Pager visit={visit} next={next} />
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
    async act(visit) {
      const { eventType } = await replayDelivery(visit, idIn(visit, "delivery"));
      return { said: `The ${eventType} webhook is being sent again.` };
    },
  },
];
