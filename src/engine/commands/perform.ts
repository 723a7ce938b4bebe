import {
  type Command,
  changesPayer,
  isRepeatable,
  recordsNamedBy,
  sessionClosingCommandFor,
  stops,
} from "../../billing/commands";
import { deepEqual } from "../../billing/core/plain";
import { orNotFound, Refusal } from "../../billing/core/refusal";
import { decide, decideSignup } from "../../billing/decide";
import type { BillingEvent } from "../../billing/model/event";
import type { GatewayReport } from "../../billing/model/outcome";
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
import { recentControls } from "../operations/controls";
import { notifyOutbox } from "../outbox/dispatch";
import type { AwaitingGateway } from "../payments/collect";
import { collectInRounds } from "../payments/collect";
import { contextOf, needsGateway, retryingConflicts, toWrite, withIds } from "./decisions";
import { refuseIfMovingMoney, refuseIfRecovering } from "./while-paused";

/**
 * Who is sending a command. `receipt` is the key of its idempotency record. Durable Objects that still run the
 * previous release read these names, so they stay.
 */
export type CommandRequest = { merchantId: number; actor: Actor; receipt?: string };

/** The subscription's state after a command, and the ids of the records that the command created. */
export type CommandResult = SubscriptionState & { made: number[] };

/** A committed step, from which the next can go on without loading again. */
type Step = {
  merchantContext: MerchantContext;
  state: SubscriptionState;
  made: number[];
  callGateway: boolean;
  /** Missing if there was nothing to write. */
  decision?: Decision;
  events?: BillingEvent[];
};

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
  decision: Decision,
  recordKey?: string,
): Promise<Step> {
  const made = recordsCreatedBy(decision);
  const callGateway = needsGateway(decision);
  await commit(store, {
    writes: [toWrite(decision, callGateway)],
    idempotencyRecord: { key: recordKey, recordIds: [decision.after.subscription.id, ...made] },
  });
  return {
    merchantContext,
    state: decision.after,
    made,
    callGateway,
    decision,
    events: decision.effects.events,
  };
}

/** Load, decide, commit. */
async function apply(
  env: Env,
  store: Store,
  id: number,
  command: Command,
  { actor, receipt: recordKey }: Omit<CommandRequest, "merchantId">,
): Promise<Step> {
  return retryingConflicts(async () => {
    const done = await readIdempotencyRecord(store, recordKey);
    const { states, ...merchantContext } = await load(store, [id], {
      named: done ?? recordsNamedBy(command),
      arrears: actor.type === "customer" && (command.type === "add_item" || command.type === "change"),
    });
    const state = orNotFound(states[0], "Subscription");
    if (done) return { merchantContext, state, made: done.slice(1), callGateway: true };

    const decision = await withIds(store, merchantContext, actor, (context) =>
      decide(state, command, context),
    );
    const { pause } = await recentControls(env);
    if (pause && command.type !== "recover")
      refuseIfRecovering(pause, decision, contextOf(merchantContext, actor));
    // Nobody is kept from leaving. What they still owe waits for the end of the pause.
    if (pause && !isRepeatable(command) && !stops(command)) refuseIfMovingMoney(pause, decision);
    // A claimed or woken subscription is written even so, which is what gives it its next due time.
    const scheduled = command.type === "catch_up" || command.type === "collect" || command.type === "record";
    if (scheduled || changesAnything(decision)) return save(store, merchantContext, decision, recordKey);
    return { merchantContext, state, made: [], callGateway: needsGateway(decision) && "page" in command };
  });
}

/** Commits what the gateway said. The first try goes on from the last step, and only a conflict loads again. */
function recordReports(
  store: Store,
  last: Step,
  reports: GatewayReport[],
  mayRepeat: boolean,
): Promise<Step> {
  const command = { type: "record", reports } as const;
  const named = [...last.made, ...recordsNamedBy(command)];
  return retryingConflicts(async (tries) => {
    const { states, ...merchantContext } =
      tries === 0
        ? { ...last.merchantContext, states: [last.state] }
        : await load(store, [last.state.subscription.id], { named });
    const state = orNotFound(states[0], "Subscription");
    const decision = await withIds(store, merchantContext, SYSTEM, (context) =>
      decide(state, command, context),
    );
    await commit(store, { writes: [toWrite(decision, mayRepeat)] });
    return {
      merchantContext,
      state: decision.after,
      made: last.made,
      callGateway: needsGateway(decision),
      decision,
      events: [...(last.events ?? []), ...decision.effects.events],
    };
  });
}

/** Takes any payment or refund that the step left waiting, and tells the outbox of the events. */
async function settle(env: Env, store: Store, first: Step): Promise<CommandResult> {
  const awaiting = ({ merchantContext, state, callGateway, decision }: Step): AwaitingGateway => ({
    context: { env, store, ...merchantContext },
    committed: decision ? [decision] : [],
    states: callGateway ? [state] : [],
  });
  let step = first;
  await collectInRounds(awaiting(first), async ({ reports, mayRepeat }) => {
    step = await recordReports(store, step, reports, mayRepeat);
    return awaiting(step);
  });
  notifyOutbox(env, step.merchantContext.merchant, step.events ?? []);
  const { subscription, buyer, invoices, credited, payments, refunds, disputes, usage } = step.state;
  return { subscription, buyer, invoices, credited, payments, refunds, disputes, usage, made: first.made };
}

/** Carries out a command, with any payment that it leads to. The subscription's Durable Object calls this. */
export async function perform(
  env: Env,
  request: CommandRequest,
  id: number,
  command: Command,
): Promise<CommandResult> {
  await recentControls(env);
  const store = storeOf(env, request.merchantId);
  const run = async (next: Command, by: Omit<CommandRequest, "merchantId">): Promise<CommandResult> =>
    settle(env, store, await apply(env, store, id, next, by));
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
  { merchantId, actor, receipt: recordKey }: CommandRequest,
  signup: Signup,
): Promise<CommandResult> {
  const store = storeOf(env, merchantId);
  const step = await retryingConflicts(async () => {
    const [earlier] = (await readIdempotencyRecord(store, recordKey)) ?? [];
    if (earlier !== undefined)
      return apply(env, store, earlier, { type: "catch_up" }, { actor, receipt: recordKey });
    // A subscription, its item, an invoice and a payment.
    const { signupStates, ...merchantContext } = await loadSignups(store, [signup], 4);
    const { buyer, history } = orNotFound(signupStates[0], "Customer");
    const decision = await withIds(store, merchantContext, actor, (context) =>
      decideSignup(signup, orNotFound(buyer, "Customer", "customerId"), history, context),
    );
    const { pause } = await recentControls(env);
    if (pause) {
      refuseIfRecovering(pause, decision, contextOf(merchantContext, actor));
      refuseIfMovingMoney(pause, decision);
    }
    return save(store, merchantContext, decision, recordKey);
  });
  return settle(env, store, step);
}
