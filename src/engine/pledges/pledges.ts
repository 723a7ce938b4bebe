import type { Time } from "../../billing/core/calendar";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { GatewayName } from "../../billing/model/payment-method";
import type { Attributes, Subscription } from "../../billing/model/subscription";
import { mayActOn } from "../../billing/model/subscription";
import { hasEnded } from "../../billing/pledges/campaigns";
import { offerOfPledge, PLEDGE_INTERVALS, type Pledge } from "../../billing/pledges/pledge";
import { campaigns } from "../../store/schema/catalogue";
import { findRecord } from "../../store/sql/records";
import type { SubscriptionView } from "../../store/subscriptions/views";
import type { Caller } from "../caller";
import { execute, subscribe } from "../commands/execute";
import { findCustomer } from "../customers/customers";
import { findOwnMethod } from "../customers/payment-methods";

/** A pledge's details besides its amount. The records that they name have not been checked yet. */
export type PledgeDetails = Partial<Pick<Attributes, "paymentMethodId" | "notifyOnRenewal">> & {
  customerId: number;
  /** The gateway that the method is said to be of. */
  gateway?: GatewayName;
  campaignId?: number;
  renewsAt?: Time;
};

/** Refuses a customer who asks for another customer's records. */
export function requireOwner({ actor }: Caller, customerId: number, field?: string): void {
  if (!mayActOn(actor, { customerId }))
    refuse("forbidden", "A user can reach only their own subscriptions", field);
}

async function checkCustomer(caller: Caller, customerId: number): Promise<void> {
  requireOwner(caller, customerId, "customerId");
  await findCustomer(caller.store, customerId, "customerId");
}

async function checkCampaign({ store, now }: Caller, id: number | undefined): Promise<void> {
  if (!id) return;
  const campaign = orNotFound(await findRecord(store, campaigns, { id }), "Campaign", "campaignId");
  if (hasEnded(campaign, now)) refuse("invalid_request", "The campaign has ended", "campaignId");
}

async function checkMethod(
  caller: Caller,
  { customerId, paymentMethodId, gateway }: PledgeDetails,
  inUse?: SubscriptionView["method"],
): Promise<void> {
  const method = paymentMethodId
    ? await findOwnMethod(caller, customerId, paymentMethodId, "paymentMethodId")
    : inUse;
  if (gateway && gateway !== method?.gateway)
    refuse("invalid_request", `The payment method is not one of ${gateway}`, "gateway");
}

/** Starts a pledge. Its first charge is at `renewsAt`, or now. */
export async function createPledge(caller: Caller, request: Pledge & PledgeDetails): Promise<Subscription> {
  const { customerId, paymentMethodId, notifyOnRenewal, campaignId = 0, renewsAt } = request;
  await checkCustomer(caller, customerId);
  await checkCampaign(caller, campaignId);
  await checkMethod(caller, request);
  const { subscription } = await subscribe(caller, {
    customerId,
    base: offerOfPledge(request),
    ownAmount: true,
    startAt: renewsAt,
    opening: { type: "billed" },
    attributes: { paymentMethodId, notifyOnRenewal, campaignId },
  });
  return subscription;
}

/** Changes a pledge, or a subscription that reads as one. A new amount or period is billed from the next renewal. */
export async function amendPledge(
  caller: Caller,
  { subscription: before, method }: SubscriptionView,
  request: Partial<Pledge> & PledgeDetails,
): Promise<Subscription> {
  const { customerId, paymentMethodId, notifyOnRenewal, amountCents, period, renewsAt } = request;
  if (amountCents === 0 && before.terms.ownAmount)
    refuse("invalid_request", "A pledge is for at least 1 cent", "amount");
  const transferred = customerId !== before.customerId;
  // A subscription with no campaign is shown with campaign 0. Sending that back must not give it one.
  const campaignId = request.campaignId === (before.campaignId ?? 0) ? undefined : request.campaignId;
  if (transferred) await checkCustomer(caller, customerId);
  await checkCampaign(caller, request.campaignId);
  await checkMethod(caller, request, transferred ? null : method);
  const { subscription } = await execute(caller, before.id, {
    type: "amend",
    customerId: transferred ? customerId : undefined,
    amountCents,
    interval: period && PLEDGE_INTERVALS[period],
    renewsAt,
    attributes: { paymentMethodId, notifyOnRenewal, campaignId },
  });
  return subscription;
}

/** Ends it now, except that a customer keeps the time they have bought at the merchant's price. */
export async function stopPledge(caller: Caller, { id, terms }: Subscription): Promise<Subscription> {
  const atPeriodEnd = caller.actor.type === "customer" && !terms.ownAmount;
  const result = await execute(
    caller,
    id,
    atPeriodEnd ? { type: "cancel" } : { type: "end", prorate: false },
  );
  return result.subscription;
}
