import { isoTime } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { BillingEvent, EventType } from "../../billing/model/event";
import type { Status } from "../../billing/model/subscription";

/** An event as the merchant API lists it and as a webhook delivers it. */
export type EventPayload = {
  id: string;
  type: EventType;
  timestamp: string;
  data: {
    subscriptionId: string;
    customerId: string;
    revision: number;
    versionNumber: number;
    status: Status;
    invoiceId?: string;
    paymentId?: string;
    creditNoteId?: string;
    amountCents?: number;
    currency?: string;
    reason?: string;
    renewsAt?: string;
  };
};

/** Writes an event out for the merchant. */
export function payloadOf({
  id,
  type,
  subscriptionId,
  createdAt,
  data,
}: BillingEvent & { id: number }): EventPayload {
  const { customerId, invoiceId, paymentId, creditNoteId, renewsAt, silent: _silent, ...plain } = data;
  return {
    id: formatId("event", id),
    type,
    timestamp: isoTime(createdAt),
    data: {
      subscriptionId: formatId("subscription", subscriptionId),
      customerId: formatId("customer", customerId),
      invoiceId: formatId("invoice", invoiceId) ?? undefined,
      paymentId: formatId("payment", paymentId) ?? undefined,
      creditNoteId: formatId("creditNote", creditNoteId) ?? undefined,
      renewsAt: renewsAt === undefined ? undefined : isoTime(renewsAt),
      ...plain,
    },
  };
}
