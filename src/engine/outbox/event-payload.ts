import type { Time } from "../../billing/core/calendar";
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
    refundId?: string;
    disputeId?: string;
    paymentMethodId?: string;
    creditNoteId?: string;
    amountCents?: number;
    currency?: string;
    reason?: string;
    renewsAt?: string;
    dueAt?: string;
    expiresAt?: string;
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
  const { revision, versionNumber, status, amountCents, currency, reason } = data;
  const idOf = (
    kind: "invoice" | "payment" | "refund" | "dispute" | "paymentMethod" | "creditNote",
  ): string | undefined => formatId(kind, data[`${kind}Id`]) ?? undefined;
  const timeOf = (time: Time | undefined): string | undefined =>
    time === undefined ? undefined : isoTime(time);
  return {
    id: formatId("event", id),
    type,
    timestamp: isoTime(createdAt),
    data: {
      subscriptionId: formatId("subscription", subscriptionId),
      customerId: formatId("customer", data.customerId),
      invoiceId: idOf("invoice"),
      paymentId: idOf("payment"),
      refundId: idOf("refund"),
      disputeId: idOf("dispute"),
      paymentMethodId: idOf("paymentMethod"),
      creditNoteId: idOf("creditNote"),
      renewsAt: timeOf(data.renewsAt),
      dueAt: timeOf(data.dueAt),
      expiresAt: timeOf(data.expiresAt),
      ...{ revision, versionNumber, status, amountCents, currency, reason },
    },
  };
}
