import type { Time } from "../../billing/core/calendar";
import type { Buyer } from "../../billing/model/state";
import type { Holder, NewCustomer, NewMethod } from "../../store/import/lookups";
import type { ImportedMethod } from "./parse-rows";
import type { Arrival } from "./signups";

/** An arrival with its customer. `method` is set if the row brought one, and `named` if that is not the default. */
export type Placed = { arrival: Arrival; customerId: number; method: Buyer["method"]; named: boolean };

/** A page's arrivals, and the records that have to be made for them. */
export type Placement = { placed: Placed[]; customers: NewCustomer[]; methods: NewMethod[] };

function keyOf(method: Pick<ImportedMethod, "gateway" | "token"> | undefined): string | undefined {
  return method && `${method.gateway} ${method.token}`;
}

/** The emails of customers whose rows do not all pay in the same way, so that no method can be their default. */
export function mixedPayers(arrivals: Arrival[]): Set<string> {
  const running = arrivals.filter(({ standing }) => !standing?.ended);
  const mixed = [...Map.groupBy(running, ({ customer }) => customer.emailKey)].filter(
    ([, own]) => new Set(own.map(({ method }) => keyOf(method))).size > 1,
  );
  return new Set(mixed.map(([emailKey]) => emailKey));
}

/**
 * Gives each arrival its customer and its method, reusing those that are there. A new method becomes the
 * default only where no other subscription could come to be charged to it. Takes up to two ids for each.
 */
export function place(
  arrivals: Arrival[],
  known: Map<string, Holder>,
  { mixed, firstId, now }: { mixed: Set<string>; firstId: number; now: Time },
): Placement {
  const holders = structuredClone(known);
  const placement: Placement = { placed: [], customers: [], methods: [] };
  let nextId = firstId;
  for (const arrival of arrivals) {
    const { emailKey } = arrival.customer;
    const holder = holders.get(emailKey) ?? { id: nextId++, billed: false, methods: [] };
    if (!holders.has(emailKey))
      placement.customers.push({ ...arrival.customer, id: holder.id, createdAt: now });
    holders.set(emailKey, holder);

    const brought = arrival.standing?.ended ? undefined : arrival.method;
    let method = holder.methods.findLast((own) => keyOf(own) === keyOf(brought));
    if (brought && !method) {
      const alone = !holder.billed && holder.methods.length === 0 && !mixed.has(emailKey);
      method = {
        ...brought,
        id: nextId++,
        customerId: holder.id,
        billingCountry: null,
        billingRegion: null,
        dedicated: alone ? null : true,
      };
      holder.methods.push(method);
      placement.methods.push({ ...method, createdAt: now });
    }
    const named = method !== undefined && method !== holder.methods.findLast(({ dedicated }) => !dedicated);
    placement.placed.push({ arrival, customerId: holder.id, method: method ?? null, named });
  }
  return placement;
}
