import { decideSignup } from "../../billing/decide";
import type { Change, Context } from "../../billing/model/state";
import type { Signup } from "../../billing/subscriptions/signup";
import { findHolders, findImported, findTaxRates, writeNewcomers } from "../../store/import/lookups";
import { reserveIds } from "../../store/sql/sequence";
import { commit } from "../../store/write/commit";
import { type Applicant, loadApplicants } from "../../store/write/load-signups";
import type { Caller } from "../caller";
import { retryingConflicts, toWrite, withIds } from "../commands/decisions";
import { type Placed, place } from "./payers";
import type { Arrival } from "./signups";

/** A subscription and its item. Likewise a customer and a method. */
const IDS_PER_ROW = 2;

function signupOf({ arrival: { signup }, customerId, method, named }: Placed): Signup {
  return {
    ...signup,
    customerId,
    attributes: { ...signup.attributes, paymentMethodId: named ? method?.id : null },
  };
}

function decideAll(
  placed: Placed[],
  applicants: Applicant[],
  context: Context,
): { changes: Change[]; nextId: number } {
  let nextId = context.firstId;
  const changes = applicants.map(({ signup, buyer: stored, history }, index) => {
    const { arrival, method } = placed[index] ?? {};
    // A customer or a method that this very batch will store could not be loaded.
    const party = {
      country: arrival?.customer.billingCountry ?? undefined,
      region: arrival?.customer.billingRegion ?? undefined,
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
export function writePage(
  { store, actor, now }: Caller,
  page: Arrival[],
  mixed: Set<string>,
): Promise<number> {
  return retryingConflicts(async (tries) => {
    const imported = tries === 0 ? new Set() : await findImported(store, page);
    const arrivals = page.filter(({ id }) => !imported.has(id));
    if (arrivals.length === 0) return 0;
    const customers = arrivals.map(({ customer }) => customer);
    const holders = await findHolders(
      store,
      customers.map(({ emailKey }) => emailKey),
    );
    const { first: firstId } = await reserveIds(store, arrivals.length * IDS_PER_ROW);
    const { placed, ...newcomers } = place(arrivals, holders, { mixed, firstId, now });

    const { applicants, ...surroundings } = await loadApplicants(
      store,
      placed.map(signupOf),
      placed.length * IDS_PER_ROW,
    );
    const loaded = new Set(surroundings.taxRates.map(({ country }) => country));
    const others = customers
      .flatMap(({ billingCountry }) => billingCountry ?? [])
      .filter((country) => !loaded.has(country));
    surroundings.taxRates.push(...(await findTaxRates(store, others)));
    const { changes } = await withIds(store, surroundings, actor, (context) =>
      decideAll(placed, applicants, context),
    );
    await commit(store, {
      first: writeNewcomers(store, newcomers),
      writes: changes.map((change) => toWrite(change, false)),
    });
    return changes.length;
  });
}
