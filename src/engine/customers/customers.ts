import { z } from "zod";
import { orNotFound, Refusal } from "../../billing/core/refusal";
import { type Customer, withEmailKey } from "../../store/customers/customers";
import { NO_IDEMPOTENCY } from "../../store/idempotency/scope";
import { customers } from "../../store/schema/customers";
import { findRecord, type NewRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { country, email, metadata, text } from "../fields";

export type CustomerDetails = Omit<NewRecord<typeof customers>, "emailKey" | "createdAt">;

/** Stores a new customer. */
export function createCustomer(caller: Caller, details: CustomerDetails): Promise<Customer> {
  return createRecord(caller, customers, withEmailKey({ ...details, createdAt: caller.now }));
}

/** The customer that the merchant knows by this id of its own, created if there is none. */
export async function customerByUserId(
  caller: Caller,
  details: CustomerDetails & { userId: string },
): Promise<Customer> {
  const existing = (): Promise<Customer | undefined> =>
    findRecord(caller.store, customers, { userId: details.userId });
  // The unique index makes this safe to repeat. It takes no idempotency key, because a retry that finds the
  // customer would not take one either, and the keys of its later writes would then be out of step.
  const unkeyed = { ...caller, idempotency: NO_IDEMPOTENCY };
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

/** Forms send an empty string for a field that was left blank. */
function optional(schema: z.ZodType<string>): z.ZodType<string | null | undefined> {
  return z.preprocess((value) => (value === "" ? null : value), schema.nullable()).optional();
}

/** A customer's billing address and tax id. */
export const billingFields = {
  billingAddressLine1: optional(text()),
  billingAddressLine2: optional(text()),
  billingCity: optional(text()),
  billingPostalCode: optional(text()),
  billingRegion: optional(text()),
  billingCountry: optional(country),
  taxId: optional(text()),
};

export const customerInput = z.object({
  email,
  name: text(),
  username: text().nullish(),
  userId: text().nullish().describe("The merchant's own id for the customer"),
  ...billingFields,
  metadata: metadata.optional(),
});

/** Changes the details that are given. Invoices that have been issued keep theirs. */
export async function updateCustomer(
  { store }: Caller,
  id: number,
  details: Partial<z.infer<typeof customerInput>>,
): Promise<Customer> {
  return orNotFound(await updateRecord(store, customers, id, withEmailKey(details)), "Customer");
}
