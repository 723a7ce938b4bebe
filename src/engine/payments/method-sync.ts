// Keeps saved methods in step with their providers.

import { definedFields } from "../../billing/core/plain";
import type { ProviderName } from "../../billing/model/payment-method";
import { providerOf } from "../../gateways/connect";
import { isRejection } from "../../gateways/provider/calls";
import type { MethodEvent, Provider } from "../../gateways/provider/provider";
import { logError } from "../../log";
import {
  hasPaymentUnderWay,
  type MethodRecord,
  methodsWithToken,
} from "../../store/customers/payment-methods";
import { connectedGateways } from "../../store/payments/gateways";
import { wakeCustomer } from "../../store/run/schedule";
import { paymentMethods } from "../../store/schema/customers";
import { writeBlockChanges } from "../../store/write/blocks";
import { updateRecord, updateStatement } from "../../store/write/records";
import type { Caller } from "../caller";

/** Changes a method, and has the run look again at its customer's subscriptions. */
export async function updateMethod(
  { store, now }: Caller,
  { id, customerId }: MethodRecord,
  values: Partial<MethodRecord>,
): Promise<void> {
  await store.d1.batch([
    updateStatement(store, paymentMethods, id, values),
    wakeCustomer(store, { customerId, now }),
  ]);
}

/** Detaches a removed method, unless another record has its token. While a payment on it is under way, it waits. */
async function detach({ store }: Caller, provider: Provider, method: MethodRecord): Promise<void> {
  const stillUsed = (await methodsWithToken(store, method.gateway, method.token)).length > 0;
  if (!stillUsed && (await hasPaymentUnderWay(store, method))) return;
  if (!stillUsed) await provider.detachMethod(method);
  await updateRecord(store, paymentMethods, method.id, { pendingCall: null });
}

/** Stores what the provider says of a method. One that it no longer has fails when it is charged. */
async function describe(caller: Caller, provider: Provider, method: MethodRecord): Promise<void> {
  const described = await provider.describeMethod(method).catch((error) => {
    if (!isRejection(error)) throw error;
  });
  const { label, type, expiresAt, pendingCall = null } = described ?? {};
  const values = { ...definedFields({ label, type, expiresAt }), pendingCall };
  // Only a new date of expiry changes what a subscription has to do.
  if (expiresAt && expiresAt !== method.expiresAt) await updateMethod(caller, method, values);
  else await updateRecord(caller.store, paymentMethods, method.id, values);
}

/** Makes the call that a method is waiting for. */
export function makePendingCall(caller: Caller, provider: Provider, method: MethodRecord): Promise<void> {
  return (method.pendingCall === "detach" ? detach : describe)(caller, provider, method);
}

/** Detaches a method that has just been removed. If that cannot be done now, the daily sweep does it. */
export async function detachSoon(caller: Caller, method: MethodRecord): Promise<void> {
  try {
    const gateway = (await connectedGateways(caller.store)).find(({ type }) => type === method.gateway);
    if (gateway) await detach(caller, await providerOf(caller, gateway), method);
  } catch (error) {
    logError("method.not_detached", error, { merchantId: caller.merchant.id, methodId: method.id });
  }
}

/** Follows a change that the provider has announced: new details of a card, a mandate's end or return, or a removal. */
export async function handleMethodEvent(
  caller: Caller,
  provider: Provider,
  gateway: ProviderName,
  { token, detached, mandateStands }: MethodEvent,
): Promise<void> {
  const { store, now } = caller;
  for (const method of await methodsWithToken(store, gateway, token)) {
    if (mandateStands !== undefined) {
      const change = { methodId: method.id, patch: { mandate: mandateStands ? null : Date.now() } };
      await store.d1.batch([
        ...writeBlockChanges(store, [change]),
        wakeCustomer(store, { customerId: method.customerId, now }),
      ]);
    } else if (detached) await updateMethod(caller, method, { removedAt: now, pendingCall: null });
    else await describe(caller, provider, method);
  }
}
