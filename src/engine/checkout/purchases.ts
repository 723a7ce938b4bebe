import { longestInterval } from "../../billing/catalogue/items";
import { type Basket, offerOfBasket } from "../../billing/checkout/basket";
import { orNotFound, wrongState } from "../../billing/core/refusal";
import type { GatewayCheckoutSession } from "../../billing/model/payment";
import type { Attributes } from "../../billing/model/subscription";
import { connect } from "../../gateways/connect";
import { randomToken } from "../../secrets";
import { type CheckoutView, findCheckoutView, type PaymentOption } from "../../store/checkout/views";
import type { Caller } from "../caller";
import { execute, subscribe } from "../commands/execute";
import { type CustomerDetails, createCustomer } from "../customers/customers";
import { checkoutSessionUrl } from "../payments/checkout-sessions";

/** A basket that has passed validation, with its buyer and payment option. */
export type Checkout = Pick<Attributes, "metadata"> & {
  basket: Basket;
  option: PaymentOption;
  guest: Pick<CustomerDetails, "email" | "name">;
};

/** A subscription as a checkout sees it. A deleted one is not found. */
export async function findPurchase({ store }: Caller, id: number): Promise<CheckoutView> {
  return orNotFound(await findCheckoutView(store, id), "Subscription");
}

/** Starts a purchase. Nobody has shown that the email is theirs, so the buyer is always a new guest. */
export async function startPurchase(
  caller: Caller,
  { basket, option, guest, metadata }: Checkout,
): Promise<CheckoutView> {
  const base = offerOfBasket(basket);
  const customer = await createCustomer(caller, guest);
  const { subscription, payments } = await subscribe(caller, {
    customerId: customer.id,
    base,
    startAt: basket.schedule?.startAt,
    opening: { type: "purchase", token: randomToken(), optionId: option.id, gateway: option.gateway },
    attributes: { metadata },
  });
  return {
    subscription,
    option,
    payments: payments.map((payment) => ({ ...payment, hosted: payment.page !== null })),
  };
}

/** The buyer sets out to pay. Returns the address of the gateway's page, or null if they pay offline. */
export async function selectPayment(
  caller: Caller,
  id: number,
  addresses: Pick<GatewayCheckoutSession, "returnUrl" | "destination">,
): Promise<string | null> {
  const { subscription, option } = await findPurchase(caller, id);
  const { gateway } = option ?? wrongState("no_purchase_pending", "There is no purchase waiting to be paid");
  const { base } = subscription.terms;
  const page = {
    ...addresses,
    description: `${caller.merchant.name}: ${base.name}`,
    saveMethod: longestInterval([base]) !== null,
  };
  // Asked first, so that a gateway which is not connected leaves no payment waiting for it.
  await connect(gateway, caller);
  const command = { type: "select_payment", gateway, page } as const;
  if (gateway !== "offline") return checkoutSessionUrl(caller, id, command);
  await execute(caller, id, command);
  return null;
}
