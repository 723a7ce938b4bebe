import { type Command, changesPayer, clearingFor, recordsNamedBy } from "../../billing/commands";
import { same } from "../../billing/core/plain";
import { found, Refusal } from "../../billing/core/refusal";
import { decide, decideSignup } from "../../billing/decide";
import type { BillingEvent } from "../../billing/model/event";
import type { Account, Change } from "../../billing/model/state";
import { type Actor, SYSTEM } from "../../billing/model/subscription";
import type { Signup } from "../../billing/subscriptions/signup";
import type { Env } from "../../env";
import { readReceipt } from "../../store/idempotency/records";
import { type Store, storeOf } from "../../store/store";
import { commit } from "../../store/write/commit";
import { load } from "../../store/write/load";
import { loadApplicants } from "../../store/write/load-signups";
import type { Surroundings } from "../../store/write/merchant-context";
import { announce } from "../outbox/dispatch";
import { collect } from "../payments/collect";
import { needsGateway, retryingConflicts, toWrite, withIds } from "./decisions";

/** Who wants something done. `receipt` names the write under an Idempotency-Key. */
export type Request = { merchantId: number; actor: Actor; receipt?: string };

/** The account as a command left it, and the ids of the records that the command made. */
export type Result = Account & { made: number[] };

/** A committed step, from which the next can go on without loading again. */
type Step = {
  surroundings: Surroundings;
  account: Account;
  made: number[];
  callGateway: boolean;
  events?: BillingEvent[];
};

/** A reply that was lost is asked for again at once, this many times, before it is left to the billing run. */
export const GATEWAY_ROUNDS = 3;

const MAX_CATCH_UPS = 20;

function madeBy({ after, effects, firstId }: Change): number[] {
  return [...after.invoices, ...after.payments, ...after.refunds, ...effects.creditNotes]
    .map(({ id }) => id)
    .filter((id) => id >= firstId);
}

function changesAnything({ before, after, effects }: Change): boolean {
  const subscription = { ...after.subscription, revision: before?.subscription.revision };
  return effects.events.length > 0 || !same(before, { ...after, subscription });
}

async function save(
  store: Store,
  surroundings: Surroundings,
  change: Change,
  receipt?: string,
): Promise<Step> {
  const made = madeBy(change);
  const callGateway = needsGateway(change);
  await commit(store, {
    writes: [toWrite(change, callGateway)],
    receipt: { key: receipt, recordIds: [change.after.subscription.id, ...made] },
  });
  return { surroundings, account: change.after, made, callGateway, events: change.effects.events };
}

/** Load, decide, commit. */
async function apply(
  store: Store,
  id: number,
  command: Command,
  { actor, receipt }: Omit<Request, "merchantId">,
): Promise<Step> {
  return retryingConflicts(async () => {
    const done = await readReceipt(store, receipt);
    const { accounts, ...surroundings } = await load(store, [id], { named: done ?? recordsNamedBy(command) });
    const account = found(accounts[0], "Subscription");
    if (done) return { surroundings, account, made: done.slice(1), callGateway: true };
    const change = await withIds(store, surroundings, actor, (context) => decide(account, command, context));
    // A claimed or woken subscription is written even so, which is what gives it its next due time.
    const scheduled = command.type === "catch_up" || command.type === "collect" || command.type === "record";
    if (scheduled || changesAnything(change)) return save(store, surroundings, change, receipt);
    return { surroundings, account, made: [], callGateway: needsGateway(change) && "page" in command };
  });
}

/** Calls the gateway and commits what it said, until nothing is waiting or it has had its chances. */
async function settle(env: Env, store: Store, first: Step): Promise<Result> {
  let step = first;
  for (let round = 1; step.callGateway && round <= GATEWAY_ROUNDS; round++) {
    const { surroundings, account } = step;
    const reports = await collect({ env, store, ...surroundings }, [account]);
    if (reports.length === 0) break;
    const command = { type: "record", reports } as const;
    const again = round < GATEWAY_ROUNDS && reports.every(({ outcome }) => outcome.status !== "deferred");
    step = await retryingConflicts(async (tries) => {
      const { accounts, ...fresh } =
        tries === 0
          ? { ...surroundings, accounts: [account] }
          : await load(store, [account.subscription.id], {
              named: [...first.made, ...recordsNamedBy(command)],
            });
      const change = await withIds(store, fresh, SYSTEM, (context) =>
        decide(found(accounts[0], "Subscription"), command, context),
      );
      await commit(store, { writes: [toWrite(change, again)] });
      return {
        surroundings: fresh,
        account: change.after,
        made: [],
        callGateway: again && needsGateway(change),
        events: [...(step.events ?? []), ...change.effects.events],
      };
    });
  }
  announce(env, step.surroundings.merchant, step.events ?? []);
  const { subscription, buyer, invoices, payments, refunds, usage } = step.account;
  return { subscription, buyer, invoices, payments, refunds, usage, made: first.made };
}

/** Carries out a command, with any payment that it leads to. The subscription's Durable Object calls this. */
export async function perform(env: Env, request: Request, id: number, command: Command): Promise<Result> {
  const store = storeOf(env, request.merchantId);
  const run = async (next: Command, by: Omit<Request, "merchantId">): Promise<Result> =>
    settle(env, store, await apply(store, id, next, by));
  let clearing = clearingFor(command);
  for (let tries = 0; ; tries++) {
    try {
      const result = await run(command, request);
      if (!changesPayer(command) || !result.invoices.some(({ dunning }) => dunning)) return result;
      return { ...(await run({ type: "collect" }, { actor: SYSTEM })), made: result.made };
    } catch (error) {
      const code = error instanceof Refusal ? error.reason.code : null;
      if (code === "catching_up" && tries < MAX_CATCH_UPS) await run({ type: "catch_up" }, { actor: SYSTEM });
      else if (code === "payment_in_progress" && clearing) {
        await run(clearing, { actor: request.actor });
        clearing = null;
      } else throw error;
    }
  }
}

/** Creates a subscription and takes its first payment. It has no id before this, so no Durable Object either. */
export async function performSignup(
  env: Env,
  { merchantId, actor, receipt }: Request,
  signup: Signup,
): Promise<Result> {
  const store = storeOf(env, merchantId);
  const step = await retryingConflicts(async () => {
    const [earlier] = (await readReceipt(store, receipt)) ?? [];
    if (earlier !== undefined) return apply(store, earlier, { type: "catch_up" }, { actor, receipt });
    // A subscription, its item, an invoice and a payment.
    const { applicants, ...surroundings } = await loadApplicants(store, [signup], 4);
    const { buyer, history } = found(applicants[0], "Customer");
    const change = await withIds(store, surroundings, actor, (context) =>
      decideSignup(signup, found(buyer, "Customer", "customerId"), history, context),
    );
    return save(store, surroundings, change, receipt);
  });
  return settle(env, store, step);
}
