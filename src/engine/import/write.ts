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

/** A subscription and its item take two ids, and so do a customer and a method. */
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
): { decisions: Decision[]; nextId: number } {
  let nextId = context.firstId;
  const decisions = signupStates.map(({ signup, buyer: stored, history }, index) => {
    const { importRow, method } = assigned[index] ?? {};
    // A customer or a method that this very batch will store could not be loaded.
    const party = {
      country: importRow?.customer.billingCountry ?? undefined,
      region: importRow?.customer.billingRegion ?? undefined,
    };
    const buyer = stored ?? { id: signup.customerId, party, balances: {}, carried: {}, method: null };
    const paying = { ...buyer, method: method ?? buyer.method };
    const decision = decideSignup(signup, paying, history, { ...context, firstId: nextId });
    // A subscription that is already complete, such as a one-time fee, has an `ended` event that must be silent too.
    for (const { data } of decision.effects.events) data.silent = true;
    nextId = decision.nextId;
    return decision;
  });
  return { decisions, nextId };
}

/**
 * Writes a batch of rows with their customers and methods, all or none. If another import wrote any of them first,
 * the database refuses the batch and it is worked out again. Returns how many subscriptions it created.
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
    const { decisions } = await withIds(store, merchantContext, actor, (context) =>
      decideAll(assigned, signupStates, context),
    );
    await commit(store, {
      first: writeCustomersAndMethods(store, records),
      writes: decisions.map((decision) => toWrite(decision, false)),
    });
    return decisions.length;
  });
}
