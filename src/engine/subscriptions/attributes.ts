import { notFound } from "../../billing/core/refusal";
import type { Subscription } from "../../billing/model/subscription";
import type { Store } from "../../store/store";
import { findView } from "../../store/subscriptions/views";
import type { Caller } from "../caller";
import { findOwnOrder } from "../customers/orders";
import { findOwnMethod } from "../customers/payment-methods";

/** The subscription, if it is this customer's. */
export async function findOwnSubscription(
  store: Store,
  customerId: number,
  id: number,
  field?: string,
): Promise<Subscription> {
  const view = await findView(store, id);
  if (view?.customer.id !== customerId) notFound("Subscription", field);
  return view.subscription;
}

/** Refuses a payment method or an order that is not this customer's. */
export async function checkAttributes(
  caller: Caller,
  customerId: number,
  { paymentMethodId, orderId }: Partial<Pick<Subscription, "paymentMethodId" | "orderId">>,
): Promise<void> {
  if (typeof paymentMethodId === "number")
    await findOwnMethod(caller, customerId, paymentMethodId, "paymentMethodId");
  if (typeof orderId === "number") await findOwnOrder(caller.store, customerId, orderId, "orderId");
}
