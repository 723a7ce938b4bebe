import { decideSignup } from "../../billing/decide";
import type { Signup } from "../../billing/model/signup";
import type { Decision, DecisionContext } from "../../billing/model/state";
import {
  findExistingCustomers,
  findImported,
  findTaxRates,
  writeCustomersAndMethods,
} from "../../store/import/lookups";
import { reserveIds } from "../../store/sql/sequence";
import { commit } from "../../store/write/commit";
import { loadSignups, type SignupState } from "../../store/write/load-signups";
import type { Caller } from "../caller";
import { retryingConflicts, toWrite, withIds } from "../commands/decisions";
import { type AssignedRow, assignCustomers } from "./payers";
import type { ImportRow } from "./signups";

/** A subscription and its item. Likewise a customer and a method. */
const IDS_PER_ROW = 2;

function signupOf({ importRow: { signup }, customerId, method, named }: AssignedRow): Signup {
  return {
    ...signup,
    customerId,
    attributes: { ...signup.attributes, paymentMethodId: named ? method?.id : null },
  };
}

function decideAll(
  assigned: AssignedRow[],
  signupStates: SignupState[],
  context: DecisionContext,
): { changes: Decision[]; nextId: number } {
  let nextId = context.firstId;
  const changes = signupStates.map(({ signup, buyer: stored, history }, index) => {
    const { importRow, method } = assigned[index] ?? {};
    // A customer or a method that this very batch will store could not be loaded.
    const party = {
      country: importRow?.customer.billingCountry ?? undefined,
      region: importRow?.customer.billingRegion ?? undefined,
    };
    const buyer = stored ?? { id: signup.customerId, party, balances: {}, method: null };
    const paying = { ...buyer, method: method ?? buyer.method };
    const change = decideSignup(signup, paying, history, { ...context, firstId: nextId });
    // One that arrives complete, such as a one-time fee, has an ending to keep quiet too.
    for (const { data } of change.effects.events) data.silent = true;
    nextId = change.nextId;
    return change;
  });
  return { changes, nextId };
}

/**
 * Writes a page of arrivals with their customers and methods, all or none. If another import got to any of
 * them first, the database refuses the batch and the page is worked out again. Returns how many it created.
 */
export function writeBatch(
  { store, actor, now }: Caller,
  page: ImportRow[],
  mixed: Set<string>,
): Promise<number> {
  return retryingConflicts(async (tries) => {
    const imported = tries === 0 ? new Set() : await findImported(store, page);
    const importRows = page.filter(({ id }) => !imported.has(id));
    if (importRows.length === 0) return 0;
    const customers = importRows.map(({ customer }) => customer);
    const existing = await findExistingCustomers(
      store,
      customers.map(({ emailKey }) => emailKey),
    );
    const { first: firstId } = await reserveIds(store, importRows.length * IDS_PER_ROW);
    const { assigned, ...records } = assignCustomers(importRows, existing, { mixed, firstId, now });

    const { signupStates, ...merchantContext } = await loadSignups(
      store,
      assigned.map(signupOf),
      assigned.length * IDS_PER_ROW,
    );
    const loaded = new Set(merchantContext.taxRates.map(({ country }) => country));
    const others = customers
      .flatMap(({ billingCountry }) => billingCountry ?? [])
      .filter((country) => !loaded.has(country));
    merchantContext.taxRates.push(...(await findTaxRates(store, others)));
    const { changes } = await withIds(store, merchantContext, actor, (context) =>
      decideAll(assigned, signupStates, context),
    );
    await commit(store, {
      first: writeCustomersAndMethods(store, records),
      writes: changes.map((change) => toWrite(change, false)),
    });
    return changes.length;
  });
}
