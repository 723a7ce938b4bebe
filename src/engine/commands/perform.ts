import { type Command, changesPayer, recordsNamedBy, sessionClosingCommandFor } from "../../billing/commands";
import { deepEqual } from "../../billing/core/plain";
import { orNotFound, Refusal } from "../../billing/core/refusal";
import { decide, decideSignup } from "../../billing/decide";
import type { BillingEvent } from "../../billing/model/event";
import type { Signup } from "../../billing/model/signup";
import type { Decision, SubscriptionState } from "../../billing/model/state";
import { type Actor, SYSTEM } from "../../billing/model/subscription";
import type { Env } from "../../env";
import { readIdempotencyRecord } from "../../store/idempotency/records";
import { type Store, storeOf } from "../../store/store";
import { commit } from "../../store/write/commit";
import { load } from "../../store/write/load";
import { loadSignups } from "../../store/write/load-signups";
import type { MerchantContext } from "../../store/write/merchant-context";
import { notifyOutbox } from "../outbox/dispatch";
import { collect } from "../payments/collect";
import { needsGateway, retryingConflicts, toWrite, withIds } from "./decisions";

/** Who wants something done. `receipt` names the write under an Idempotency-Key. */
export type CommandRequest = { merchantId: number; actor: Actor; receipt?: string };

/** The account as a command left it, and the ids of the records that the command made. */
export type CommandResult = SubscriptionState & { made: number[] };

/** A committed step, from which the next can go on without loading again. */
type Step = {
  merchantContext: MerchantContext;
  state: SubscriptionState;
  made: number[];
  callGateway: boolean;
  events?: BillingEvent[];
};

/** A reply that was lost is asked for again at once, this many times, before it is left to the billing run. */
export const GATEWAY_ROUNDS = 3;

const MAX_CATCH_UPS = 20;

function recordsCreatedBy({ after, effects, firstId }: Decision): number[] {
  return [...after.invoices, ...after.payments, ...after.refunds, ...effects.creditNotes]
    .map(({ id }) => id)
    .filter((id) => id >= firstId);
}

function changesAnything({ before, after, effects }: Decision): boolean {
  const subscription = { ...after.subscription, revision: before?.subscription.revision };
  return effects.events.length > 0 || !deepEqual(before, { ...after, subscription });
}

async function save(
  store: Store,
  merchantContext: MerchantContext,
  change: Decision,
  receipt?: string,
): Promise<Step> {
  const made = recordsCreatedBy(change);
  const callGateway = needsGateway(change);
  await commit(store, {
    writes: [toWrite(change, callGateway)],
    receipt: { key: receipt, recordIds: [change.after.subscription.id, ...made] },
  });
  return { merchantContext, state: change.after, made, callGateway, events: change.effects.events };
}

/** Load, decide, commit. */
async function apply(
  store: Store,
  id: number,
  command: Command,
  { actor, receipt }: Omit<CommandRequest, "merchantId">,
): Promise<Step> {
  return retryingConflicts(async () => {
    const done = await readIdempotencyRecord(store, receipt);
    const { states, ...merchantContext } = await load(store, [id], {
      named: done ?? recordsNamedBy(command),
    });
    const state = orNotFound(states[0], "Subscription");
    if (done) return { merchantContext, state, made: done.slice(1), callGateway: true };
    const change = await withIds(store, merchantContext, actor, (context) => decide(state, command, context));
    // A claimed or woken subscription is written even so, which is what gives it its next due time.
    const scheduled = command.type === "catch_up" || command.type === "collect" || command.type === "record";
    if (scheduled || changesAnything(change)) return save(store, merchantContext, change, receipt);
    return { merchantContext, state, made: [], callGateway: needsGateway(change) && "page" in command };
  });
}

/** Calls the gateway and commits what it said, until nothing is waiting or it has had its chances. */
async function settle(env: Env, store: Store, first: Step): Promise<CommandResult> {
  let step = first;
  for (let round = 1; step.callGateway && round <= GATEWAY_ROUNDS; round++) {
    const { merchantContext, state } = step;
    const reports = await collect({ env, store, ...merchantContext }, [state]);
    if (reports.length === 0) break;
    const command = { type: "record", reports } as const;
    const again = round < GATEWAY_ROUNDS && reports.every(({ outcome }) => outcome.status !== "deferred");
    step = await retryingConflicts(async (tries) => {
      const { states, ...fresh } =
        tries === 0
          ? { ...merchantContext, states: [state] }
          : await load(store, [state.subscription.id], {
              named: [...first.made, ...recordsNamedBy(command)],
            });
      const change = await withIds(store, fresh, SYSTEM, (context) =>
        decide(orNotFound(states[0], "Subscription"), command, context),
      );
      await commit(store, { writes: [toWrite(change, again)] });
      return {
        merchantContext: fresh,
        state: change.after,
        made: [],
        callGateway: again && needsGateway(change),
        events: [...(step.events ?? []), ...change.effects.events],
      };
    });
  }
  notifyOutbox(env, step.merchantContext.merchant, step.events ?? []);
  const { subscription, buyer, invoices, payments, refunds, usage } = step.state;
  return { subscription, buyer, invoices, payments, refunds, usage, made: first.made };
}

/** Carries out a command, with any payment that it leads to. The subscription's Durable Object calls this. */
export async function perform(
  env: Env,
  request: CommandRequest,
  id: number,
  command: Command,
): Promise<CommandResult> {
  const store = storeOf(env, request.merchantId);
  const run = async (next: Command, by: Omit<CommandRequest, "merchantId">): Promise<CommandResult> =>
    settle(env, store, await apply(store, id, next, by));
  let clearing = sessionClosingCommandFor(command);
  for (let tries = 0; ; tries++) {
    try {
      const result = await run(command, request);
      if (!changesPayer(command) || !result.invoices.some(({ dunning }) => dunning)) return result;
      return { ...(await run({ type: "collect" }, { actor: SYSTEM })), made: result.made };
    } catch (error) {
      const code = error instanceof Refusal ? error.details.code : null;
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
  { merchantId, actor, receipt }: CommandRequest,
  signup: Signup,
): Promise<CommandResult> {
  const store = storeOf(env, merchantId);
  const step = await retryingConflicts(async () => {
    const [earlier] = (await readIdempotencyRecord(store, receipt)) ?? [];
    if (earlier !== undefined) return apply(store, earlier, { type: "catch_up" }, { actor, receipt });
    // A subscription, its item, an invoice and a payment.
    const { signupStates, ...merchantContext } = await loadSignups(store, [signup], 4);
    const { buyer, history } = orNotFound(signupStates[0], "Customer");
    const change = await withIds(store, merchantContext, actor, (context) =>
      decideSignup(signup, orNotFound(buyer, "Customer", "customerId"), history, context),
    );
    return save(store, merchantContext, change, receipt);
  });
  return settle(env, store, step);
}
