import { offerOf } from "../../billing/catalogue/items";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Signup } from "../../billing/model/signup";
import type { Subscription } from "../../billing/model/subscription";
import { findFreePrice, type PlanRecord } from "../../store/catalogue/catalogue";
import { plans } from "../../store/schema/catalogue";
import { findRecord } from "../../store/sql/records";
import type { Caller } from "../caller";
import { findCoupon } from "../catalogue/coupons";
import { findPricesOnSale } from "../catalogue/prices";
import { subscribe } from "../commands/execute";
import type { CommandResult } from "../commands/perform";
import { type CustomerDetails, customerByUserId } from "../customers/customers";
import { createStripeCustomer } from "../payments/gateways";
import { checkAttributes } from "./attributes";

/** A signup that names its prices and coupon, which have yet to be looked up. */
export type PlanSignup = Pick<Signup, "customerId" | "startAt" | "exclusive" | "attributes"> & {
  planId: number;
  priceId: number;
  quantity: number;
  addOns: { priceId: number; quantity: number }[];
  couponCode?: string;
  trialDays?: number;
};

/** Subscribes a customer to a plan from the catalogue. */
export async function subscribeToPlan(caller: Caller, request: PlanSignup): Promise<CommandResult> {
  const { store } = caller;
  const { planId, priceId, quantity, addOns, couponCode, trialDays, ...signup } = request;

  const extras = addOns.map((addOn, index) => ({ priceId: addOn.priceId, field: `addOns.${index}.priceId` }));
  const [{ plan, price }, ...planPrices] = await findPricesOnSale(caller, [
    { priceId, field: "effectivePriceId" },
    ...extras,
  ]);
  if (plan.id !== planId) {
    orNotFound(await findRecord(store, plans, { id: planId }), "Plan", "planId");
    refuse("invalid_request", "effectivePriceId is a price of another plan", "effectivePriceId");
  }
  await checkAttributes(caller, signup.customerId, signup.attributes ?? {});
  return subscribe(caller, {
    ...signup,
    base: offerOf(plan, price, quantity),
    addOns: planPrices.map((planPrice, index) =>
      offerOf(planPrice.plan, planPrice.price, addOns[index]?.quantity ?? 1),
    ),
    coupon: couponCode === undefined ? undefined : await findCoupon(store, couponCode, "couponCode"),
    opening: { type: "billed", trialDays, planTrialDays: plan.trialDays },
  });
}

/** Puts one of the merchant's users on the free plan, creating their customer if need be. */
export async function subscribeToFreePlan(
  caller: Caller,
  user: CustomerDetails & { userId: string },
): Promise<{ subscription: Subscription; plan: PlanRecord }> {
  const { store, merchant } = caller;
  const price =
    (await findFreePrice(store, merchant.currency)) ??
    refuse("not_found", "No active pricing table has a free plan");
  const plan = orNotFound(await findRecord(store, plans, { id: price.planId }), "Plan");
  const customer = await customerByUserId(caller, user);
  const { subscription } = await subscribe(caller, {
    customerId: customer.id,
    base: offerOf(plan, price, 1),
    opening: { type: "billed" },
    exclusive: true,
  });
  await createStripeCustomer(caller, customer);
  return { subscription, plan };
}
