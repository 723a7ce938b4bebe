import type { Command } from "../../billing/commands";
import { decide } from "../../billing/decide";
import type { BillingEvent } from "../../billing/model/event";
import type { Account, Change, Context } from "../../billing/model/state";
import { SYSTEM } from "../../billing/model/subscription";
import type { Env } from "../../env";
import { logError, messageOf } from "../../log";
import { claimDue, revisionsOf, setAside } from "../../store/run/schedule";
import type { Store } from "../../store/store";
import { Conflict, commit } from "../../store/write/commit";
import { load } from "../../store/write/load";
import type { Surroundings } from "../../store/write/merchant-context";
import { LEASE, needsGateway, toWrite, withIds } from "../commands/decisions";
import { GATEWAY_ROUNDS } from "../commands/perform";
import { send } from "../commands/subscription-object";
import { announce } from "../outbox/dispatch";
import { collect } from "../payments/collect";

/** Subscriptions per page. It bounds an invocation's memory, and its calls if every one has to be redone. */
export const PAGE_SIZE = 500;

/** An invoice and a payment. */
const IDS_PER_RENEWAL = 2;

/** Workers keep six connections open at once, and queue the rest. */
const CONNECTIONS = 6;

type Order = { account: Account; command: Command };

/** A command for a subscription that its page could not commit. */
type Redo = { id: number; command: Command };

type Page = { store: Store; surroundings: Surroundings; redos: Redo[]; events: BillingEvent[] };

function redoOf({ account, command }: Order): Redo {
  return { id: account.subscription.id, command };
}

/** Decides in turn, so that a balance that one subscription draws on is no longer there for the next. */
function decideAll(orders: Order[], context: Context): { decided: Map<Order, Change>; nextId: number } {
  const decided = new Map<Order, Change>();
  const balances = new Map<number, Account["buyer"]["balances"]>();
  let nextId = context.firstId;
  for (const order of orders) {
    const { account, command } = order;
    const buyer = { ...account.buyer, balances: balances.get(account.buyer.id) ?? account.buyer.balances };
    try {
      const change = decide({ ...account, buyer }, command, { ...context, firstId: nextId });
      balances.set(buyer.id, change.after.buyer.balances);
      nextId = change.nextId;
      decided.set(order, change);
    } catch {
      // It is redone by itself, where the error is reported and sets it aside.
    }
  }
  return { decided, nextId };
}

/** Commits the changes that are not stale, and returns those. */
async function commitFresh(store: Store, changes: Change[], aboutToCall: boolean): Promise<Change[]> {
  const attempt = async (some: Change[]): Promise<Change[]> => {
    await commit(store, { writes: some.map((change) => toWrite(change, aboutToCall)) });
    return some;
  };
  try {
    return await attempt(changes).catch(async (error) => {
      if (!(error instanceof Conflict)) throw error;
      const revisions = await revisionsOf(
        store,
        changes.map(({ after }) => after.subscription.id),
      );
      return attempt(
        changes.filter(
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

/** Decides and commits a page's orders in one batch. Those that do not make it are noted to be redone. */
async function step(
  { store, surroundings, redos, events }: Page,
  orders: Order[],
  aboutToCall: boolean,
): Promise<Account[]> {
  const { decided } = await withIds(store, surroundings, SYSTEM, (context) => decideAll(orders, context));
  const committed = new Set<Change | undefined>(await commitFresh(store, [...decided.values()], aboutToCall));
  for (const change of committed) events.push(...(change?.effects.events ?? []));
  redos.push(...orders.filter((order) => !committed.has(decided.get(order))).map(redoOf));
  return [...decided.values()]
    .filter((change) => committed.has(change) && needsGateway(change))
    .map(({ after }) => after);
}

/** A page's three steps: commit invoices with pending payments, call the gateways, commit what they said. */
async function billTogether(env: Env, store: Store, ids: number[]): Promise<Redo[]> {
  const { accounts, ...surroundings } = await load(store, ids, { reserve: ids.length * IDS_PER_RENEWAL });
  const page: Page = { store, surroundings, redos: [], events: [] };
  let waiting = await step(
    page,
    accounts.map((account) => ({ account, command: { type: "catch_up" } })),
    true,
  );
  for (let round = 1; round <= GATEWAY_ROUNDS && waiting.length > 0; round++) {
    const all = await collect({ env, store, ...surroundings }, waiting);
    const reports = Map.groupBy(all, ({ subscriptionId }) => subscriptionId);
    const again = round < GATEWAY_ROUNDS && all.every(({ outcome }) => outcome.status !== "deferred");
    const orders = waiting.map(
      (account): Order => ({
        account,
        command: { type: "record", reports: reports.get(account.subscription.id) ?? [] },
      }),
    );
    waiting = await step(page, orders, again);
    if (!again) break;
  }
  announce(env, surroundings.merchant, page.events);
  return page.redos;
}

/** Redoes each through its Durable Object. One that fails there too is set aside, and holds up nobody. */
async function billSingly(env: Env, store: Store, redos: Redo[]): Promise<void> {
  const { merchantId } = store;
  const failures: { id: number; reason: string }[] = [];
  const queue = redos.values();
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
    await setAside(
      store,
      failed.map(({ id }) => id),
      reason,
      Date.now(),
    );
  }
}

/** Claims a page of the subscriptions that are due at `now` and does their work. Returns how many there were. */
export async function billPage(env: Env, store: Store, now: number): Promise<number> {
  const wallClock = Date.now();
  const ids = await claimDue(store, { now, wallClock, until: wallClock + LEASE, limit: PAGE_SIZE });
  if (ids.length === 0) return 0;
  const redos = await billTogether(env, store, ids).catch((error) => {
    logError("run.page_failed", error, { merchantId: store.merchantId });
    return ids.map((id): Redo => ({ id, command: { type: "catch_up" } }));
  });
  await billSingly(env, store, redos);
  return ids.length;
}
