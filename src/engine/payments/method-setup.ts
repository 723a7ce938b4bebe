import { orNotFound, Refusal, refuse } from "../../billing/core/refusal";
import type { GatewayName } from "../../billing/model/payment-method";
import { SYSTEM } from "../../billing/model/subscription";
import { connect } from "../../gateways/connect";
import type { Gateway, SetupResult } from "../../gateways/gateway";
import { logError } from "../../log";
import { methodSetups, paymentMethods } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { findView } from "../../store/subscriptions/views";
import { writeBalanceMoves } from "../../store/write/balances";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { execute } from "../commands/execute";
import { findCustomer } from "../customers/customers";
import { saveMethod } from "../customers/payment-methods";
import { findOwnSubscription } from "../subscriptions/attributes";

export type MethodSetup = Row<typeof methodSetups>;

/** A request to save a payment method on a gateway's page. */
export type SetupRequest = {
  customerId: number;
  /** If this subscription names a method, it will name the new one. */
  subscriptionId?: number;
  gateway: GatewayName;
  destination?: string;
  bankAccount?: boolean;
  /** Whether the merchant is the one who asks, and so may read why the provider refuses. */
  forMerchant?: boolean;
  /** Our own address for the gateway to return to, which has to name the setup. */
  returnUrlFor(setupId: number): Promise<string>;
};

/**
 * Calls the gateway, and turns a failure into a refusal. Nothing waits on a setup, so the user can simply try
 * again.
 */
async function callGateway<T>(gateway: GatewayName, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    logError("gateway.failed", error, { gateway });
    // The provider's own words are for the merchant, who finds them in the log.
    if (error instanceof Refusal && error.kind === "invalid")
      throw new Refusal({
        code: error.details.code,
        message: "The payment provider turned the request down; try again, or contact the seller",
      });
    return refuse("gateway_unavailable", "The payment provider did not answer; try again shortly");
  }
}

/** The currency that the method is saved for. */
export async function currencyFor(
  { store, merchant }: Caller,
  { customerId, subscriptionId }: Pick<SetupRequest, "customerId" | "subscriptionId">,
): Promise<string> {
  if (subscriptionId === undefined) return merchant.currency;
  return (await findOwnSubscription(store, customerId, subscriptionId)).terms.currency;
}

/** Opens the gateway's page, and returns the setup's id with the address to send the customer to. */
export async function startSetup(
  caller: Caller,
  request: SetupRequest,
): Promise<{ id: number; url: string }> {
  const { store, now } = caller;
  const { returnUrlFor, bankAccount, forMerchant, ...details } = request;
  const customer = await findCustomer(store, request.customerId, "customerId");
  const currency = await currencyFor(caller, request);
  const gateway = await connect(request.gateway, caller);
  const { id } = await createRecord(caller, methodSetups, { ...details, createdAt: now });
  const returnUrl = await returnUrlFor(id);
  const open = (): ReturnType<Gateway["openSetup"]> =>
    gateway.openSetup({ id, customer, currency, returnUrl, bankAccount });
  const { url, reference } = await (forMerchant ? open() : callGateway(request.gateway, open));
  await updateRecord(store, methodSetups, id, { reference });
  return { id, url };
}

/**
 * The unique index on a method's setup lets one caller save it, and the others find it saved. What the customer paid to
 * verify it goes to their balance.
 */
async function saveOnce(
  caller: Caller,
  { id: setupId, customerId, gateway }: MethodSetup,
  { paid, ...saved }: SetupResult,
): Promise<number> {
  const source = { reason: "verification", invoiceId: null, creditNoteId: null, paymentId: null } as const;
  const credit = writeBalanceMoves(
    caller.store,
    paid ? [{ ...paid, ...source, customerId, createdAt: caller.now }] : [],
  );
  try {
    return (await saveMethod(caller, { ...saved, customerId, gateway, setupId }, credit)).id;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return orNotFound(await findRecord(caller.store, paymentMethods, { setupId }), "Payment method").id;
  }
}

/** A subscription that follows the default has the new method already. */
async function switchMethod(
  caller: Caller,
  { customerId, subscriptionId }: MethodSetup,
  paymentMethodId: number,
): Promise<void> {
  const view = subscriptionId === null ? undefined : await findView(caller.store, subscriptionId);
  if (view?.customer.id !== customerId || view.subscription.paymentMethodId === null) return;
  const system = { ...caller, actor: SYSTEM };
  await execute(system, view.subscription.id, { type: "amend", attributes: { paymentMethodId } });
  await execute(system, view.subscription.id, { type: "collect" });
}

/**
 * Saves the method that the customer gave on the gateway's page. The return page and the gateway's webhook
 * both call this, in any order and at the same time. `methodId` stays null while the gateway has no method.
 */
export async function finishSetup(caller: Caller, setupId: number): Promise<MethodSetup> {
  const setup = orNotFound(await findRecord(caller.store, methodSetups, { id: setupId }), "Setup");
  const { reference } = setup;
  if (setup.methodId !== null || reference === null) return setup;
  const gateway = await connect(setup.gateway, caller);
  const saved = await callGateway(setup.gateway, () => gateway.findSetup(reference));
  if (!saved) return setup;
  const methodId = await saveOnce(caller, setup, saved);
  await switchMethod(caller, setup, methodId);
  await updateRecord(caller.store, methodSetups, setupId, { methodId });
  return { ...setup, methodId };
}
