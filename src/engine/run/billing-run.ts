import type { Command } from "../../billing/commands";
import { Refusal } from "../../billing/core/refusal";
import { decide } from "../../billing/decide";
import type { BillingEvent } from "../../billing/model/event";
import type { Buyer, Decision, DecisionContext, SubscriptionState } from "../../billing/model/state";
import { SYSTEM } from "../../billing/model/subscription";
import type { Env } from "../../env";
import { fanOut } from "../../fan-out";
import { rateBudgetOf } from "../../gateways/provider/rate-budget";
import { logError, messageOf } from "../../log";
import { connectedGateways } from "../../store/payments/gateways";
import { claimDue, park, revisionsOf } from "../../store/run/schedule";
import { isRewound } from "../../store/sql/errors";
import type { Store } from "../../store/store";
import { Conflict, commit } from "../../store/write/commit";
import { load } from "../../store/write/load";
import type { MerchantContext } from "../../store/write/merchant-context";
import { retrying, troubleOf } from "../../trouble";
import { LEASE, needsGateway, toWrite, withIds } from "../commands/decisions";
import { send } from "../commands/subscription-object";
import { LANES } from "../operations/control-object";
import { notifyOutbox } from "../outbox/dispatch";
import type { AwaitingGateway } from "../payments/collect";
import { collectInRounds } from "../payments/collect";
/**
 * Subscriptions in each batch. This bounds an invocation's memory, and its calls if every one has to be retried
 * singly.
 */
export const BATCH_SIZE = 500;

/** A renewal usually takes two ids: one for its invoice, and one for its payment. */
const IDS_PER_RENEWAL = 2;

type BatchEntry = { state: SubscriptionState; command: Command };

/** A command for a subscription that its batch could not commit. */
type Retry = { id: number; command: Command };

type Batch = { store: Store; merchantContext: MerchantContext; retries: Retry[]; events: BillingEvent[] };

/** The platform's trouble is no subscription's fault, and trying each singly would add to it. The job backs off. */
function isNobodysFault(error: unknown): boolean {
  return (
    troubleOf(error) !== null ||
    isRewound(error) ||
    (error instanceof Refusal && error.details.code === "busy")
  );
}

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
    if (isNobodysFault(error)) throw error;
    // Deciding afresh for each finds the one that is at fault.
    logError("run.batch_failed", error, { merchantId: store.merchantId });
    return [];
  }
}

/** Decides and commits a batch's commands together. Those that are not committed are added to its retries. */
async function step(
  { store, merchantContext, retries, events }: Batch,
  entries: BatchEntry[],
  aboutToCall: boolean,
): Promise<Omit<AwaitingGateway, "context">> {
  const { decided } = await withIds(store, merchantContext, SYSTEM, (context) => decideAll(entries, context));
  const committed = await commitFresh(store, [...decided.values()], aboutToCall);
  const written = new Set<Decision | undefined>(committed);
  for (const { effects } of committed) events.push(...effects.events);
  retries.push(...entries.filter((entry) => !written.has(decided.get(entry))).map(retryOf));
  return { committed, states: committed.filter(needsGateway).map(({ after }) => after) };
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
  const context = { env, store, ...merchantContext, background: true };
  await collectInRounds({ context, ...waiting }, async ({ states, reports, mayRepeat }) => {
    const reportsOf = Map.groupBy(reports, ({ subscriptionId }) => subscriptionId);
    const entries = states.map(
      (state): BatchEntry => ({
        state,
        command: { type: "record", reports: reportsOf.get(state.subscription.id) ?? [] },
      }),
    );
    return { context, ...(await step(batch, entries, mayRepeat)) };
  });
  notifyOutbox(env, merchantContext.merchant, batch.events);
  return batch.retries;
}

/** Retries each through its Durable Object. One that fails there too is parked, so that it holds up no other. */
async function billSingly(env: Env, store: Store, retries: Retry[]): Promise<void> {
  const { merchantId } = store;
  const failures: { id: number; reason: string }[] = [];

  let trouble: unknown;
  await fanOut(retries, async ({ id, command }) => {
    if (trouble) return;
    await send(env, { merchantId, actor: SYSTEM }, id, command).catch((error) => {
      if (isNobodysFault(error)) trouble = error;
      else {
        logError("run.set_aside", error, { merchantId, subscriptionId: id });
        failures.push({ id, reason: messageOf(error) });
      }
    });
  });
  for (const [reason, failed] of Map.groupBy(failures, (failure) => failure.reason)) {
    await park(
      store,
      failed.map(({ id }) => id),
      reason,
      Date.now(),
    );
  }
  if (trouble) throw trouble;
}

/**
 * How many subscriptions one lane may claim: no more than its share of each provider's rate budget can charge, since the
 * rest would be invoiced only to wait, and be written again.
 */
export async function batchSizeFor(env: Env, store: Store): Promise<number> {
  const gateways = await connectedGateways(store);
  const shares = await Promise.all(
    gateways.map((gateway) => rateBudgetOf(env, gateway).share(store.merchantId)),
  );
  return Math.min(BATCH_SIZE, ...shares.map((calls) => Math.ceil(calls / LANES)));
}

/** Claims a batch of the subscriptions that are due at `now` and does their work. Returns how many there were. */
export async function billBatch(
  env: Env,
  store: Store,
  now: number,
  limit: number = BATCH_SIZE,
): Promise<number> {
  const wallClock = Date.now();
  const ids = await retrying(() => claimDue(store, { now, wallClock, until: wallClock + LEASE, limit }));
  if (ids.length === 0) return 0;
  const retries = await billTogether(env, store, ids).catch((error) => {
    if (isNobodysFault(error)) throw error;
    logError("run.page_failed", error, { merchantId: store.merchantId });
    return ids.map((id): Retry => ({ id, command: { type: "catch_up" } }));
  });
  await billSingly(env, store, retries);
  return ids.length;
}
