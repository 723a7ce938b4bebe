// The daily sweep: whatever a provider has done without us reaches the books, also if its webhook was lost.

import { DAY } from "../../billing/core/calendar";
import { Refusal } from "../../billing/core/refusal";
import { providerOf } from "../../gateways/connect";
import { CallFailure, nullIfNotOffered } from "../../gateways/provider/calls";
import { ACTIVITY_KINDS, type ActivityKind, type Provider } from "../../gateways/provider/provider";
import { methodsWithPendingCalls, unfinishedSetups } from "../../store/customers/payment-methods";
import { connectedGateways, type GatewayRecord } from "../../store/payments/gateways";
import { gateways } from "../../store/schema/gateways";
import { updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { enqueue, type SweepCursor } from "../run/job";
import { finishSetup } from "./method-setup";
import { makePendingCall } from "./method-sync";
import { reconcile } from "./reconcile";

const STAGES: SweepCursor["stage"][] = [...ACTIVITY_KINDS, "setups", "methods"];

/** How far before the last sweep each list is read. A refund can fail, and a dispute end, long after it began. */
const OVERLAP: Record<ActivityKind | "setups", number> = {
  payments: 2 * DAY,
  refunds: 35 * DAY,
  disputes: 120 * DAY,
  setups: 2 * DAY,
};

/** The first sweep reads a month of payments, and every refund and dispute. */
const FIRST_PAYMENTS = 30 * DAY;

/** Each record on such a page takes a call to the provider. */
const CALLS_PER_PAGE = 50;

/** After a large import, describing every method at once would take the renewals' share of the rate budget. */
const METHOD_PAGES_PER_DAY = 100;

function sinceOf({ sweptAt }: GatewayRecord, kind: keyof typeof OVERLAP): number {
  if (sweptAt !== null) return sweptAt - OVERLAP[kind];
  return kind === "refunds" || kind === "disputes" ? 0 : Date.now() - FIRST_PAYMENTS;
}

function cursorAfter(ids: number[]): string | undefined {
  return ids.length === CALLS_PER_PAGE ? String(ids.at(-1)) : undefined;
}

/** Does one page of a stage. Returns where the next begins, if there is one. */
async function sweepPage(
  caller: Caller,
  provider: Provider,
  gateway: GatewayRecord,
  { stage, pages, after }: SweepCursor,
): Promise<string | undefined> {
  const { store, now } = caller;
  const afterId = Number(after ?? 0);
  if (stage === "setups") {
    const since = sinceOf(gateway, stage) + now - Date.now();
    const ids = await unfinishedSetups(store, gateway.type, { since, afterId, limit: CALLS_PER_PAGE });
    // One that the provider no longer has must not stop the rest.
    for (const id of ids)
      await finishSetup(caller, id).catch((error) => {
        if (!(error instanceof Refusal && error.kind === "invalid")) throw error;
      });
    return cursorAfter(ids);
  }
  if (stage === "methods") {
    const methods = await methodsWithPendingCalls(store, gateway.type, afterId, CALLS_PER_PAGE);
    for (const method of methods) await makePendingCall(caller, provider, method);
    return pages + 1 < METHOD_PAGES_PER_DAY ? cursorAfter(methods.map(({ id }) => id)) : undefined;
  }
  const page = await provider.listActivity(stage, sinceOf(gateway, stage), after).catch(nullIfNotOffered);
  if (page) await reconcile(caller, gateway, stage, page.entries);
  return page?.next;
}

/** The start of a sweep of one gateway. */
function startOfSweep({ id }: GatewayRecord): SweepCursor {
  return { gatewayId: id, startedAt: Date.now(), stage: "payments", pages: 0 };
}

/** Sweeps one page, or with no cursor starts a sweep of each connected gateway. Returns where to go on. */
export async function sweep(caller: Caller, cursor?: SweepCursor): Promise<SweepCursor[]> {
  const connected = await connectedGateways(caller.store);
  if (!cursor) return connected.map(startOfSweep);
  const gateway = connected.find(({ id }) => id === cursor.gatewayId);
  if (!gateway) return [];
  const provider = await providerOf(caller, gateway);
  let { fault } = cursor;
  // Asking again would not change a refusal, and the other stages may still work.
  const after = await sweepPage(caller, provider, gateway, cursor).catch((error) => {
    if (!(error instanceof CallFailure && (error.kind === "unauthorized" || error.kind === "rejected")))
      throw error;
    fault ??= `The sweep could not read the provider's ${cursor.stage}. ${error.message}`;
    return undefined;
  });
  if (after) return [{ ...cursor, after, pages: cursor.pages + 1 }];
  const stage = STAGES[STAGES.indexOf(cursor.stage) + 1];
  if (stage) return [{ ...cursor, stage, after: undefined, pages: 0, fault }];
  const result = fault ? { sweepFault: fault } : { sweepFault: null, sweptAt: cursor.startedAt };
  await updateRecord(caller.store, gateways, gateway.id, result);
  return [];
}

/** Starts a sweep of one gateway now. An earlier fault is forgotten, so that one which shows afterwards is this sweep's. */
export async function sweepNow({ env, store }: Caller, gateway: GatewayRecord): Promise<GatewayRecord> {
  await updateRecord(store, gateways, gateway.id, { sweepFault: null });
  await enqueue(env, [{ type: "sweep", merchantId: store.merchantId, cursor: startOfSweep(gateway) }]);
  return { ...gateway, sweepFault: null };
}
