import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import { GATEWAYS, PROVIDERS } from "../../billing/model/payment-method";
import { SYSTEM } from "../../billing/model/subscription";
import { connect } from "../../gateways/connect";
import { logError } from "../../log";
import { dueForCustomer, wakeCustomer } from "../../store/run/schedule";
import { paymentMethods } from "../../store/schema/customers";
import type { NewRecord } from "../../store/sql/records";
import { findRecord, listRecords } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { createRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { send } from "../commands/subscription-object";
import { text } from "../fields";
import { detachSoon, updateMethod } from "../payments/method-sync";
import { billingFields, findCustomer } from "./customers";

/** A new method is tried on this many subscriptions before the reply, and on any others by the next tick. */
const TRIED_AT_ONCE = 20;

/** Has the customer's subscriptions act on a change to their methods, which has made them due. */
async function collectFrom({ env, store, merchant, now }: Caller, customerId: number): Promise<void> {
  for (const id of await dueForCustomer(store, customerId, now, TRIED_AT_ONCE)) {
    // The run will do it if this does not.
    await send(env, { merchantId: merchant.id, actor: SYSTEM }, id, { type: "collect" }).catch((error) =>
      logError("method.not_tried", error, { merchantId: merchant.id, subscriptionId: id }),
    );
  }
}

/**
 * Stores a method that its gateway has accepted as the customer's default, in one batch with the `also` statements, and
 * tries it on what they owe.
 */
export async function saveMethod(
  caller: Caller,
  method: Omit<NewRecord<typeof paymentMethods>, "createdAt">,
  also: D1PreparedStatement[] = [],
): Promise<Row<typeof paymentMethods>> {
  const { store, now } = caller;
  const { customerId } = method;
  const saved = await createRecord(caller, paymentMethods, { ...method, createdAt: now }, [
    wakeCustomer(store, { customerId, now }),
    ...also,
  ]);
  await collectFrom(caller, customerId);
  return saved;
}

export const paymentMethodInput = z
  .object({
    gateway: z.enum(GATEWAYS),
    token: text().optional(),
    billingCountry: billingFields.billingCountry,
    billingRegion: billingFields.billingRegion,
  })
  .refine(({ gateway, token }) => token || gateway === "offline", {
    path: ["token"],
    message: "is required",
  });

/** Adds a method from a gateway's token. Adding a blocked one again does not lift its blocks. */
export async function addMethod(
  caller: Caller,
  customerId: number,
  { gateway, token = "", ...address }: z.infer<typeof paymentMethodInput>,
): Promise<Row<typeof paymentMethods>> {
  const customer = await findCustomer(caller.store, customerId);
  const accepted = await (await connect(gateway, caller)).acceptMethod(token, customer);
  const newest = { limit: 1, newestFirst: true };
  const { rows } = await listRecords(caller.store, paymentMethods, newest, {
    token: accepted.token,
    customerId,
    gateway,
  });
  return saveMethod(caller, { ...accepted, ...address, customerId, gateway, blocks: rows[0]?.blocks });
}

/** The method, if it is in use and belongs to this customer. */
export async function findOwnMethod(
  { store, idempotency }: Caller,
  customerId: number,
  id: number,
  field: string,
): Promise<Row<typeof paymentMethods>> {
  const method = orNotFound(
    await findRecord(store, paymentMethods, { id, removedAt: idempotency.resumed ? undefined : null }),
    "Payment method",
    field,
  );
  if (method.customerId !== customerId)
    refuse("wrong_owner", "The payment method belongs to another customer", field);
  return method;
}

/** Removes a method, here and at its provider. Subscriptions that used it follow the customer's default from then on. */
export async function removeMethod(
  caller: Caller,
  customerId: number,
  id: number,
): Promise<Row<typeof paymentMethods>> {
  const { store, now } = caller;
  const method = orNotFound(await findRecord(store, paymentMethods, { id, customerId }), "Payment method");
  if (method.removedAt !== null) return method;
  const atProvider = PROVIDERS.some((name) => name === method.gateway);
  const removal = { removedAt: now, pendingCall: atProvider ? ("detach" as const) : null };
  await updateMethod(caller, method, removal);
  await collectFrom(caller, customerId);
  if (atProvider) await detachSoon(caller, method);
  return { ...method, ...removal };
}
