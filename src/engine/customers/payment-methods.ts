import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { GatewayName, PaymentMethod, SavedMethod } from "../../billing/model/payment";
import { GATEWAYS } from "../../billing/model/payment";
import { SYSTEM } from "../../billing/model/subscription";
import { connect } from "../../gateways/connect";
import { logError } from "../../log";
import { dueForCustomer, wakeCustomer } from "../../store/run/schedule";
import { paymentMethods } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { send } from "../commands/subscription-object";
import { text } from "../fields";
import { billingFields, findCustomer } from "./customers";

type BillingAddress = Partial<Pick<PaymentMethod, "billingCountry" | "billingRegion">>;

/** A new method is tried on this many subscriptions before the reply, and on any others by the next tick. */
const TRIED_AT_ONCE = 20;

/** Stores a method that its gateway has accepted as the customer's default, and tries it on what they owe. */
export async function saveMethod(
  caller: Caller,
  method: SavedMethod & BillingAddress & { customerId: number; gateway: GatewayName; setupId?: number },
): Promise<Row<typeof paymentMethods>> {
  const { env, store, merchant, now } = caller;
  const { customerId } = method;
  const saved = await createRecord(caller, paymentMethods, { ...method, createdAt: now }, [
    wakeCustomer(store, { customerId, now }),
  ]);
  for (const id of await dueForCustomer(store, customerId, now, TRIED_AT_ONCE)) {
    // The subscription has been made due, so the run will do it if this does not.
    await send(env, { merchantId: merchant.id, actor: SYSTEM }, id, { type: "collect" }).catch((error) =>
      logError("method.not_tried", error, { merchantId: merchant.id, subscriptionId: id }),
    );
  }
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

/** Adds a method from a gateway's token. */
export async function addMethod(
  caller: Caller,
  customerId: number,
  { gateway, token = "", ...address }: z.infer<typeof paymentMethodInput>,
): Promise<Row<typeof paymentMethods>> {
  const customer = await findCustomer(caller.store, customerId);
  const accepted = await (await connect(gateway, caller)).acceptMethod(token, customer);
  return saveMethod(caller, { ...accepted, ...address, customerId, gateway });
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

/** Removes a method. Subscriptions that used it follow the customer's default from then on. */
export async function removeMethod(
  { store, now }: Caller,
  customerId: number,
  id: number,
): Promise<Row<typeof paymentMethods>> {
  const method = orNotFound(await findRecord(store, paymentMethods, { id, customerId }), "Payment method");
  const removedAt = method.removedAt ?? now;
  await updateRecord(store, paymentMethods, id, { removedAt });
  return { ...method, removedAt };
}
