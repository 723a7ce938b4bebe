import { Refusal } from "../../billing/core/refusal";
import type { Env } from "../../env";
import { log, logError } from "../../log";
import { findMerchant, NO_MERCHANT } from "../../store/merchants/directory";
import { timeOf } from "../../store/merchants/merchants";
import { wakeAll } from "../../store/run/schedule";
import { storeOf } from "../../store/store";
import { troubleOf } from "../../trouble";
import { systemCaller } from "../caller";
import { recentControls } from "../operations/controls";
import { recoverNextPage } from "../operations/resume";
import { wakeDispatchers } from "../outbox/dispatch";
import { handlePaymentEvent } from "../payments/gateway-webhooks";
import { sweep } from "../payments/sweep";
import { auditDaily } from "../reports/audit";
import { takeSnapshots } from "../reports/mrr";
import { tick } from "./cron";
import { enqueue, type Job } from "./job";
import { billInLane } from "./lane";
import { pruneOld } from "./pruning";

const WAKE_PAGE = 1000;

/** The first wait of a job that found the platform overloaded. It doubles with each try. */
const OVERLOAD_BACKOFF_SECONDS = 30;

/** For `catch`: a provider that cannot be read is tried again at the next tick, and `perennial resume` says why. */
function leaveToOperator(error: unknown): false {
  if (!(error instanceof Refusal)) throw error;
  logError("recovery.waiting", error, {});
  return false;
}

/** Does a job, and returns the jobs that follow from it. */
export async function runJob(env: Env, job: Job): Promise<Job[]> {
  if (job.type === "tick") return tick(env, job.cron, job.afterId).then(() => []);
  const { pause } = await recentControls(env);
  if (pause?.reason === "restoring" || (pause && (job.type === "bill" || job.type === "sweep"))) return [];
  if (job.type === "recover")
    return pause && (await recoverNextPage(env, pause).catch(leaveToOperator)) ? [job] : [];
  const store = storeOf(env, job.merchantId);
  if (job.type === "deliver") return wakeDispatchers(env, store).then(() => []);
  // The idempotency keys of the admin's requests belong to no merchant.
  if (job.type === "prune" && job.merchantId === NO_MERCHANT)
    return (await pruneOld(store, Date.now())) ? [] : [job];
  const merchant = await findMerchant(env, job.merchantId);
  // A job can outlive its merchant when the database is replaced.
  if (!merchant) return [];
  const now = timeOf(merchant, Date.now());
  switch (job.type) {
    case "bill": {
      if (env.BILLING_PAUSED === "true" || merchant.advancingUntil > Date.now()) return [];
      return (await billInLane(env, store, now)) ? [job] : [];
    }
    case "wake": {
      const afterId = await wakeAll(store, { afterId: job.afterId, now, limit: WAKE_PAGE });
      return afterId === null ? [] : [{ ...job, afterId }];
    }
    case "notice":
      return handlePaymentEvent(env, store, job.notice, false).then(() => []);
    case "sweep": {
      const cursors = await sweep({ ...systemCaller(env, store, merchant), background: true }, job.cursor);
      return cursors.map((cursor) => ({ ...job, cursor }));
    }
    case "audit": {
      const soFar = await auditDaily(store, merchant, job.soFar);
      return soFar ? [{ ...job, soFar }] : [];
    }
    case "prune":
      return (await pruneOld(store, now)) ? [] : [job];
    case "snapshot":
      return (await takeSnapshots(store, now)).done ? [] : [job];
  }
}

/** The queue's consumer. A job that throws is delivered again, and in the end goes to the dead-letter queue. */
export async function consume(batch: MessageBatch<Job>, env: Env): Promise<void> {
  for (const message of batch.messages) {
    const fields = { requestId: message.id, job: message.body };
    try {
      await enqueue(env, await runJob(env, message.body));
      log("job.done", fields);
      message.ack();
    } catch (error) {
      const trouble = troubleOf(error);
      logError("job.failed", error, { ...fields, trouble });
      message.retry(
        trouble === "overloaded"
          ? { delaySeconds: OVERLOAD_BACKOFF_SECONDS * 2 ** (message.attempts - 1) }
          : undefined,
      );
    }
  }
}
