import type { Time } from "../../billing/core/calendar";
import type { Buyer } from "../../billing/model/state";
import { defaultMethodOf } from "../../billing/payments/methods";
import type { ExistingCustomer, NewCustomer, NewMethod } from "../../store/import/lookups";
import type { ImportedMethod } from "./parse-rows";
import type { ImportRow } from "./signups";

/** A row with its customer. `method` is set if the row has one, and `named` if that is not the customer's default. */
export type AssignedRow = {
  importRow: ImportRow;
  customerId: number;
  method: Buyer["method"];
  named: boolean;
};

/** A batch of rows, and the customers and methods that must be created for them. */
export type CustomerAssignment = { assigned: AssignedRow[]; customers: NewCustomer[]; methods: NewMethod[] };

function keyOf(method: Pick<ImportedMethod, "gateway" | "token"> | undefined): string | undefined {
  return method && `${method.gateway} ${method.token}`;
}

/** The emails of customers whose rows do not all pay in the same way, so that no method can be their default. */
export function customersWithSeveralMethods(importRows: ImportRow[]): Set<string> {
  const running = importRows.filter(({ dates }) => !dates?.ended);
  const mixed = [...Map.groupBy(running, ({ customer }) => customer.emailKey)].filter(
    ([, own]) => new Set(own.map(({ method }) => keyOf(method))).size > 1,
  );
  return new Set(mixed.map(([emailKey]) => emailKey));
}

/**
 * Gives each row its customer and its method, reusing those that exist. A new method becomes the default only if
 * no other subscription could come to be charged to it. It takes up to two ids for each row.
 */
export function assignCustomers(
  importRows: ImportRow[],
  known: Map<string, ExistingCustomer>,
  { mixed, firstId, now }: { mixed: Set<string>; firstId: number; now: Time },
): CustomerAssignment {
  const customers = structuredClone(known);
  const assignment: CustomerAssignment = { assigned: [], customers: [], methods: [] };
  let nextId = firstId;
  for (const importRow of importRows) {
    const { emailKey } = importRow.customer;
    const customer = customers.get(emailKey) ?? { id: nextId++, billed: false, methods: [] };
    if (!customers.has(emailKey))
      assignment.customers.push({ ...importRow.customer, id: customer.id, createdAt: now });
    customers.set(emailKey, customer);

    const brought = importRow.dates?.ended ? undefined : importRow.method;
    let method = customer.methods.findLast((own) => keyOf(own) === keyOf(brought));
    if (brought && !method) {
      const alone = !customer.billed && customer.methods.length === 0 && !mixed.has(emailKey);
      method = {
        ...brought,
        id: nextId++,
        customerId: customer.id,
        billingCountry: null,
        billingRegion: null,
        dedicated: alone ? null : true,
      };
      customer.methods.push(method);
      assignment.methods.push({ ...method, createdAt: now });
    }
    const named = method !== undefined && method !== defaultMethodOf(customer.methods);
    assignment.assigned.push({ importRow, customerId: customer.id, method: method ?? null, named });
  }
  return assignment;
}
