import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import { orders } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import type { Store } from "../../store/store";
import { createRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { idOf, text } from "../fields";
import { findCustomer } from "./customers";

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

export const orderInput = z.object({ customerId: idOf("customer"), reference: text() });

/** Records a purchase that was made elsewhere. Nothing is billed. */
export async function createOrder(
  caller: Caller,
  input: z.infer<typeof orderInput>,
): Promise<Row<typeof orders>> {
  await findCustomer(caller.store, input.customerId, "customerId");
  return createRecord(caller, orders, { ...input, createdAt: caller.now });
}
