import { orNotFound, Refusal, refuse } from "../../billing/core/refusal";
import type { GatewayName, PaymentMethod, SavedMethod } from "../../billing/model/payment";
import { SYSTEM } from "../../billing/model/subscription";
import { connect } from "../../gateways/connect";
import { logError } from "../../log";
import { type Customer, withEmailKey } from "../../store/customers/customers";
import { dueForCustomer, wakeCustomer } from "../../store/run/schedule";
import { customers, orders, paymentMethods } from "../../store/schema/customers";
import { createRecord, findRecord, type NewRecord } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import type { Store } from "../../store/store";
import type { Caller } from "../caller";
import { send } from "../commands/subscription-object";

export type CustomerDetails = Omit<NewRecord<typeof customers>, "emailKey" | "createdAt">;

type BillingAddress = Partial<Pick<PaymentMethod, "billingCountry" | "billingRegion">>;

/** A new method is tried on this many subscriptions before the reply, and on any others by the next tick. */
const TRIED_AT_ONCE = 20;

/** Stores a new customer. */
export function createCustomer({ store, now }: Caller, details: CustomerDetails): Promise<Customer> {
  return createRecord(store, customers, withEmailKey({ ...details, createdAt: now }));
}

/** The customer that the merchant knows by this id of its own, created if there is none. */
export async function customerByUserId(
  caller: Caller,
  details: CustomerDetails & { userId: string },
): Promise<Customer> {
  const existing = (): Promise<Customer | undefined> =>
    findRecord(caller.store, customers, { userId: details.userId });
  // The unique index makes this safe to repeat, and a retry that finds the customer must not skip a receipt.
  const unkeyed = { ...caller, store: { ...caller.store, nextReceipt: undefined } };
  try {
    return (await existing()) ?? (await createCustomer(unkeyed, details));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return orNotFound(await existing(), "Customer");
  }
}

/** The merchant's customer with that id. */
export async function findCustomer(store: Store, id: number, field?: string): Promise<Customer> {
  return orNotFound(await findRecord(store, customers, { id }), "Customer", field);
}

/** Stores a method that its gateway has accepted as the customer's default, and tries it on what they owe. */
export async function saveMethod(
  { env, store, merchant, now }: Caller,
  method: SavedMethod & BillingAddress & { customerId: number; gateway: GatewayName; setupId?: number },
): Promise<Row<typeof paymentMethods>> {
  const { customerId } = method;
  const saved = await createRecord(store, paymentMethods, { ...method, createdAt: now }, [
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

/** Adds a method from a gateway's token. */
export async function addMethod(
  caller: Caller,
  customerId: number,
  { gateway, token, ...address }: BillingAddress & { gateway: GatewayName; token: string },
): Promise<Row<typeof paymentMethods>> {
  const customer = await findCustomer(caller.store, customerId);
  const accepted = await (await connect(gateway, caller)).acceptMethod(token, customer);
  return saveMethod(caller, { ...accepted, ...address, customerId, gateway });
}

/** The method, if it is in use and belongs to this customer. */
export async function findOwnMethod(
  store: Store,
  customerId: number,
  id: number,
  field: string,
): Promise<Row<typeof paymentMethods>> {
  const method = orNotFound(
    await findRecord(store, paymentMethods, { id, removedAt: store.resumed ? undefined : null }),
    "Payment method",
    field,
  );
  if (method.customerId !== customerId)
    refuse("wrong_owner", "The payment method belongs to another customer", field);
  return method;
}

/** The order, if it is this customer's. */
export async function findOwnOrder(
  store: Store,
  customerId: number,
  id: number,
  field: string,
): Promise<Row<typeof orders>> {
  const order = orNotFound(await findRecord(store, orders, { id }), "Order", field);
  if (order.customerId !== customerId) refuse("wrong_owner", "The order belongs to another customer", field);
  return order;
}
