import { z } from "zod";
import { itemsOf } from "../../billing/catalogue/items";
import { formatId } from "../../billing/core/ids";
import type { Item, Subscription } from "../../billing/model/subscription";
import { planEnd } from "../../billing/subscriptions/periods";
import { offsetTime, withOffset } from "../../http/fields";
import type { CustomerFacingStatus, OwnSubscription } from "../../store/subscriptions/customer-list";

export const customerFacingStatus: z.ZodType<CustomerFacingStatus, CustomerFacingStatus> = z.enum([
  "active",
  "terminated",
  "pending",
  "trialing",
  "past_due",
  "paused",
]);

export const itemSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    cancellation_date: offsetTime.nullable(),
    quantity: z.int(),
    type: z.literal("product"),
    status: z.enum(["active", "terminated"]),
  })
  .meta({ id: "SelfServiceItem" });

export const subscriptionSchema = z
  .object({
    id: z.string(),
    status: customerFacingStatus,
    service: z.string().nullable(),
    type: z.string().nullable(),
    started_at: offsetTime,
    renews_at: offsetTime.nullable().describe("The end of access once cancelled, and null after that"),
    meta: z.record(z.string(), z.unknown()).describe("The subscription's metadata"),
    items: z.array(itemSchema).describe("The base item, then the add-ons"),
  })
  .meta({ id: "SelfServiceSubscription" });

export const cancellationSchema = z
  .object({
    id: z.string(),
    cancellation_date: offsetTime.nullable().describe("When the cancellation was asked for"),
    next_renewal_date: offsetTime.describe("The end of access, once cancelled"),
    items: z.array(itemSchema).describe("The add-ons"),
    status: customerFacingStatus,
  })
  .meta({ id: "SelfServiceCancellation" });

function customerFacingStatusOf({ status, cancellation }: Subscription): CustomerFacingStatus {
  return status === "ended" || cancellation ? "terminated" : status;
}

function cancellationDate({ cancellation, endedAt }: Subscription): string | null {
  const at = cancellation?.requestedAt ?? endedAt;
  return at === null ? null : withOffset(at);
}

function endOfPeriod(subscription: Subscription): string {
  return withOffset(subscription.endedAt ?? subscription.cancellation?.at ?? planEnd(subscription));
}

/** An item is terminated by a cancellation of its own, or along with its subscription. */
export function presentItem(
  subscription: Subscription,
  { id, name, quantity }: Item,
): z.infer<typeof itemSchema> {
  const own = subscription.addOnCancellations.find(({ itemId }) => itemId === id);
  const date = own ? withOffset(own.requestedAt) : cancellationDate(subscription);
  return {
    id: formatId("item", id),
    name,
    cancellation_date: date,
    quantity,
    type: "product",
    status: date === null ? "active" : "terminated",
  };
}

/** A subscription as the list shows it. */
export function presentSubscription({
  subscription,
  service,
  type,
}: OwnSubscription): z.infer<typeof subscriptionSchema> {
  const { id, terms, metadata, startedAt, status } = subscription;
  return {
    id: formatId("subscription", id),
    status: customerFacingStatusOf(subscription),
    service,
    type,
    started_at: withOffset(startedAt),
    renews_at: status === "ended" ? null : endOfPeriod(subscription),
    meta: { provider_reference: null, details: { title: terms.base.name }, ...metadata },
    items: itemsOf(terms).map((item) => presentItem(subscription, item)),
  };
}

/** A subscription as a cancel or a revoke leaves it. */
export function presentCancellation(subscription: Subscription): z.infer<typeof cancellationSchema> {
  return {
    id: formatId("subscription", subscription.id),
    cancellation_date: cancellationDate(subscription),
    next_renewal_date: endOfPeriod(subscription),
    items: subscription.terms.addOns.map((item) => presentItem(subscription, item)),
    status: customerFacingStatusOf(subscription),
  };
}
