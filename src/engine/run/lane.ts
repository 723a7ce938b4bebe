import type { Env } from "../../env";
import { logError } from "../../log";
import { nextDue } from "../../store/run/schedule";
import type { Store } from "../../store/store";
import { control } from "../operations/controls";
import { batchSizeFor, billBatch } from "./billing-run";

/**
 * Bills a batch in one of the merchant's lanes, and returns whether there is more to do. If all are taken it does
 * nothing, because the jobs in them go on until the work is done. So ticks cannot pile jobs up.
 */
export async function billInLane(env: Env, store: Store, now: number): Promise<boolean> {
  const { merchantId } = store;
  const job = crypto.randomUUID();
  if (!(await control(env, (object) => object.enterLane(merchantId, job)))) return false;
  try {
    const size = await batchSizeFor(env, store);
    const billed = await billBatch(env, store, now, size);
    // A short batch can leave work too: a subscription with more missed periods than one decision bills.
    return billed === size || (billed > 0 && ((await nextDue(store)) ?? Infinity) <= now);
  } finally {
    await control(env, (object) => object.leaveLane(merchantId, job)).catch((error) =>
      logError("control.unreachable", error, { merchantId }),
    );
  }
}
