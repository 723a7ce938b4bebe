import type { Command } from "../../billing/commands";
import { decide } from "../../billing/decide";
import type { BillingEvent } from "../../billing/model/event";
import type { Buyer, Decision, DecisionContext, SubscriptionState } from "../../billing/model/state";
import { SYSTEM } from "../../billing/model/subscription";
import type { Env } from "../../env";
import { logError, messageOf } from "../../log";
import { claimDue, park, revisionsOf } from "../../store/run/schedule";
import type { Store } from "../../store/store";
import { Conflict, commit } from "../../store/write/commit";
import { load } from "../../store/write/load";
import type { MerchantContext } from "../../store/write/merchant-context";
import { LEASE, needsGateway, toWrite, withIds } from "../commands/decisions";
import { send } from "../commands/subscription-object";
import { notifyOutbox } from "../outbox/dispatch";
import { collectInRounds } from "../payments/collect";
/**
 * Subscriptions in each batch. This bounds an invocation's memory, and its calls if every one has to be retried
 * singly.
 */
export const BATCH_SIZE = 500;

/** A renewal usually takes two ids: one for its invoice, and one for its payment. */
const IDS_PER_RENEWAL = 2;

/** Workers keep six connections open at once, and queue the rest. */
const CONNECTIONS = 6;

type BatchEntry = { state: SubscriptionState; command: Command };

/** A command for a subscription that its batch could not commit. */
type Retry = { id: number; command: Command };

type Batch = { store: Store; merchantContext: MerchantContext; retries: Retry[]; events: BillingEvent[] };

function retryOf({ state, command }: BatchEntry): Retry {
  return { id: state.subscription.id, command };
}

/** Decides in turn, so that a balance that one subscription draws on is no longer there for the next. */
function decideAll(
  entries: BatchEntry[],
  context: DecisionContext,
): { decided: Map<BatchEntry, Decision>; nextId: number } {
  const decided = new Map<BatchEntry, Decision>();
  const funds = new Map<number, Pick<Buyer, "balances" | "carried">>();
  let nextId = context.firstId;
  for (const entry of entries) {
    const { state, command } = entry;
    const buyer = { ...state.buyer, ...funds.get(state.buyer.id) };
    try {
      const decision = decide({ ...state, buyer }, command, { ...context, firstId: nextId });
      const { balances, carried } = decision.after.buyer;
      funds.set(buyer.id, { balances, carried });
      nextId = decision.nextId;
      decided.set(entry, decision);
    } catch {
      // It is retried singly, where the error is logged and parks the subscription.
    }
  }
  return { decided, nextId };
}

/** Commits the decisions that are not stale, and returns those. */
async function commitFresh(store: Store, decisions: Decision[], aboutToCall: boolean): Promise<Decision[]> {
  const attempt = async (some: Decision[]): Promise<Decision[]> => {
    await commit(store, { writes: some.map((decision) => toWrite(decision, aboutToCall)) });
    return some;
  };
  try {
    return await attempt(decisions).catch(async (error) => {
      if (!(error instanceof Conflict)) throw error;
      const revisions = await revisionsOf(
        store,
        decisions.map(({ after }) => after.subscription.id),
      );
      return attempt(
        decisions.filter(
          ({ after: { subscription } }) => revisions.get(subscription.id) === subscription.revision - 1,
        ),
      );
    });
  } catch (error) {
    // The batch may even have been written. Either way, deciding afresh for each does the right thing.
    logError("run.batch_failed", error, { merchantId: store.merchantId });
    return [];
  }
}

/** Decides and commits a batch's commands together. Those that are not committed are added to its retries. */
async function step(
  { store, merchantContext, retries, events }: Batch,
  entries: BatchEntry[],
  aboutToCall: boolean,
): Promise<SubscriptionState[]> {
  const { decided } = await withIds(store, merchantContext, SYSTEM, (context) => decideAll(entries, context));
  const committed = new Set<Decision | undefined>(
    await commitFresh(store, [...decided.values()], aboutToCall),
  );
  for (const decision of committed) events.push(...(decision?.effects.events ?? []));
  retries.push(...entries.filter((entry) => !committed.has(decided.get(entry))).map(retryOf));
  return [...decided.values()]
    .filter((decision) => committed.has(decision) && needsGateway(decision))
    .map(({ after }) => after);
}

/** A batch's three steps: commit invoices with pending payments, call the gateways, and commit what they said. */
async function billTogether(env: Env, store: Store, ids: number[]): Promise<Retry[]> {
  const { states, ...merchantContext } = await load(store, ids, { reserve: ids.length * IDS_PER_RENEWAL });
  const batch: Batch = { store, merchantContext, retries: [], events: [] };
  const waiting = await step(
    batch,
    states.map((state) => ({ state, command: { type: "catch_up" } })),
    true,
  );
  const context = { env, store, ...merchantContext };
  await collectInRounds({ context, states: waiting }, async ({ states, reports, mayRepeat }) => {
    const reportsOf = Map.groupBy(reports, ({ subscriptionId }) => subscriptionId);
    const entries = states.map(
      (state): BatchEntry => ({
        state,
        command: { type: "record", reports: reportsOf.get(state.subscription.id) ?? [] },
      }),
    );
    return { context, states: await step(batch, entries, mayRepeat) };
  });
  notifyOutbox(env, merchantContext.merchant, batch.events);
  return batch.retries;
}

/** Retries each through its Durable Object. One that fails there too is parked, so that it holds up no other. */
async function billSingly(env: Env, store: Store, retries: Retry[]): Promise<void> {
  const { merchantId } = store;
  const failures: { id: number; reason: string }[] = [];
  const queue = retries.values();
  const work = async (): Promise<void> => {
    for (const { id, command } of queue) {
      await send(env, { merchantId, actor: SYSTEM }, id, command).catch((error) => {
        logError("run.set_aside", error, { merchantId, subscriptionId: id });
        failures.push({ id, reason: messageOf(error) });
      });
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, work));
  for (const [reason, failed] of Map.groupBy(failures, (failure) => failure.reason)) {
    await park(
      store,
      failed.map(({ id }) => id),
      reason,
      Date.now(),
    );
  }
}

/** Claims a batch of the subscriptions that are due at `now` and does their work. Returns how many there were. */
export async function billBatch(env: Env, store: Store, now: number): Promise<number> {
  const wallClock = Date.now();
  const ids = await claimDue(store, { now, wallClock, until: wallClock + LEASE, limit: BATCH_SIZE });
  if (ids.length === 0) return 0;
  const retries = await billTogether(env, store, ids).catch((error) => {
    logError("run.page_failed", error, { merchantId: store.merchantId });
    return ids.map((id): Retry => ({ id, command: { type: "catch_up" } }));
  });
  await billSingly(env, store, retries);
  return ids.length;
}
