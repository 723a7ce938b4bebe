// Pausing billing, and the way back from a pause.

import { formatId } from "../../billing/core/ids";
import { orNotFound, Refusal, refuse } from "../../billing/core/refusal";
import type { Env } from "../../env";
import { logError } from "../../log";
import { findMerchant, nextGateway } from "../../store/merchants/directory";
import type { GatewayRecord } from "../../store/payments/gateways";
import { storeOf } from "../../store/store";
import { type Caller, systemCaller } from "../caller";
import { CRONS } from "../run/cron";
import { enqueue } from "../run/job";
import { checkControls, control, forgetControls, refusePaused } from "./controls";
import {
  findLostPayments,
  type LostPayment,
  recoverPayments,
  skipWhatTheyUsed,
  tookMoney,
} from "./lost-charges";
import type { Loss, Pause, RecoveryCursor } from "./pause";

/** One page of one gateway's lost payments. `unreadable` says why the provider could not be read. */
export type LostPage = {
  gateway: GatewayRecord;
  lost: LostPayment[];
  unreadable: string | null;
  next: RecoveryCursor;
};

/** By then the billing run has issued the lost invoices again, and the daily jobs report only what is left over. */
const SWEEP_AFTER_SECONDS = 15 * 60;

/** Pauses billing. It does not touch the database. */
export async function pauseBilling(env: Env): Promise<Pause> {
  const pause = await control(env, (object) => object.pause());
  forgetControls();
  return pause;
}

async function callerOf(env: Env, { merchantId }: GatewayRecord): Promise<Caller> {
  return systemCaller(
    env,
    storeOf(env, merchantId),
    orNotFound(await findMerchant(env, merchantId), "Merchant"),
  );
}

/** The page after the cursor, or null when every gateway has been read. */
async function nextPage(env: Env, loss: Loss, cursor: RecoveryCursor | null): Promise<LostPage | null> {
  const gateway = await nextGateway(env, (cursor?.gatewayId ?? 0) + (cursor?.page ? 0 : 1));
  if (!gateway) return null;
  const page = gateway.id === cursor?.gatewayId ? cursor.page : undefined;
  try {
    const { lost, next } = await findLostPayments(await callerOf(env, gateway), gateway, loss, page);
    return { gateway, lost, unreadable: null, next: { gatewayId: gateway.id, page: next } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { gateway, lost: [], unreadable: error.message, next: { gatewayId: gateway.id } };
  }
}

/** A page of what the providers took that the books have lost. It changes nothing, and is null if nothing was lost. */
export async function previewLostCharges(env: Env, cursor: RecoveryCursor | null): Promise<LostPage | null> {
  const { pause } = await checkControls(env);
  const page = pause && "loss" in pause ? await nextPage(env, pause.loss, cursor) : null;
  return page && { ...page, lost: page.lost.filter(tookMoney) };
}

async function recoverPage(
  env: Env,
  { gateway, lost, unreadable }: LostPage,
  loss: Loss,
  force: boolean,
): Promise<void> {
  const { merchantId, type } = gateway;
  if (unreadable && !force)
    refuse(
      "gateway_unavailable",
      `The ${type} account of ${formatId("merchant", merchantId)} cannot be read, so billing stays paused: ${unreadable}`,
    );
  if (unreadable) logError("recovery.gateway_skipped", unreadable, { merchantId, gateway: type });
  const caller = await callerOf(env, gateway);
  await skipWhatTheyUsed(caller, lost, loss);
  await recoverPayments(caller, type, lost, loss.skippedTo);
}

/** Recovers the next page of lost charges. Returns false once there is none. With `force`, it passes over a provider that cannot be read. */
export async function recoverNextPage(env: Env, pause: Pause, force = false): Promise<boolean> {
  if (!("loss" in pause) || pause.cursor === "done") return false;
  const page = await nextPage(env, pause.loss, pause.cursor);
  if (page) await recoverPage(env, page, pause.loss, force);
  await control(env, (object) => object.recovered(pause.since, page?.next ?? "done"));
  return true;
}

/**
 * Takes one step towards resuming, and returns whether billing is running. After a loss, each step recovers a page of
 * lost charges, and billing resumes only when all have been. With `force`, a provider that cannot be read is passed over.
 */
export async function resumeBilling(env: Env, force: boolean): Promise<boolean> {
  const { pause, databaseBytes } = await checkControls(env);
  if (!pause) return true;
  if (pause.reason === "restoring") refusePaused(pause);
  // It may come back as an older one.
  if (databaseBytes === null)
    refuse("billing_paused", "Billing stays paused until the database can be reached");
  if (await recoverNextPage(env, pause, force)) return false;
  await control(env, (object) => object.resume(pause.since));
  await enqueue(env, [{ type: "tick", cron: CRONS.billing, afterId: 0 }]);
  if ("loss" in pause)
    await enqueue(env, [{ type: "tick", cron: CRONS.daily, afterId: 0 }], SWEEP_AFTER_SECONDS);
  return !(await checkControls(env)).pause;
}
