import { z } from "zod";
import { isoTime, timeOrNull } from "../../billing/core/calendar";
import { orNotFound } from "../../billing/core/refusal";
import { GATEWAYS } from "../../billing/model/payment-method";
import { asPledge, PLEDGE_PERIODS } from "../../billing/pledges/pledge";
import { billingCycle } from "../../billing/subscriptions/periods";
import type { RequestContext } from "../../http/context";
import { shownTime } from "../../http/fields";
import type { SubscriptionView } from "../../store/subscriptions/views";

export const REPLY_TYPE = "subscriptions/json";

const pledgeSchema = z
  .object({
    id: z.int(),
    amount: z.int(),
    period: z.enum(PLEDGE_PERIODS),
    renews: shownTime,
    notify_on_renewal: z.boolean(),
    last_notified: shownTime.nullable(),
    funding_id: z.int().nullable(),
    funding_source: z.enum(GATEWAYS).nullable(),
    user_id: z.int(),
    campaign: z.int(),
  })
  .meta({ id: "Pledge" });

export const replySchema = z
  .object({ code: z.literal(200), msg: z.string(), subscriptions: z.array(pledgeSchema) })
  .meta({ id: "Pledges" });

function present({ subscription, method }: SubscriptionView): z.infer<typeof pledgeSchema> {
  const { amountCents, period } = orNotFound(asPledge(subscription.terms), "Subscription", "id");
  return {
    id: subscription.id,
    amount: amountCents,
    period,
    renews: isoTime(billingCycle(subscription).end),
    notify_on_renewal: subscription.notifyOnRenewal,
    last_notified: timeOrNull(subscription.lastNotified),
    funding_id: method?.id ?? null,
    funding_source: method?.gateway ?? null,
    user_id: subscription.customerId,
    campaign: subscription.campaignId ?? 0,
  };
}

/** Every success is a list, with its latest renewal in Last-Modified. */
export function answer(
  c: RequestContext,
  msg: string,
  views: SubscriptionView[],
): z.infer<typeof replySchema> {
  const subscriptions = views.map(present);
  const renewals = views.map(({ subscription }) => billingCycle(subscription).end);
  if (renewals.length > 0) c.header("Last-Modified", new Date(Math.max(...renewals)).toUTCString());
  // That date says nothing of when the record changed, so a cache must not go by it.
  c.header("Cache-Control", "no-store");
  return { code: 200, msg, subscriptions };
}
