import { DurableObject } from "cloudflare:workers";
import type { Env } from "../../env";
import { logError } from "../../log";
import { storeOf } from "../../store/store";
import type { DestinationAddress } from "./dispatch";
import { deliverRound } from "./round";

const AFTER_A_FAULT = 30_000;

/** An alarm that is this late is taken to have been lost. */
const LOST_AFTER = 60_000;

/**
 * The dispatcher of one destination: it delivers a round each time its alarm rings. Each destination has its own
 * object, so one that hangs cannot hold up another. It stores only its address and its alarm. The class keeps the
 * name that it was released under, because deployed objects are bound to it.
 */
export class CourierObject extends DurableObject<Env> {
  async wake(address: DestinationAddress): Promise<void> {
    const { storage } = this.ctx;
    if (!storage.kv.get("address")) storage.kv.put("address", address);
    const [alarm, now] = [await storage.getAlarm(), Date.now()];
    // An alarm that is about to ring is left alone, or a stream of wakes would keep putting it off.
    if (alarm === null || alarm > now || alarm < now - LOST_AFTER) await storage.setAlarm(now);
  }

  override async alarm(): Promise<void> {
    const { storage } = this.ctx;
    const address = storage.kv.get<DestinationAddress>("address");
    if (!address) return;
    const store = storeOf(this.env, address.merchantId);
    const next = await deliverRound(this.env, store, address.destinationId).catch((error) => {
      logError("delivery.round_failed", error, address);
      return Date.now() + AFTER_A_FAULT;
    });
    // An alarm that is set by now comes from a wake during the round, and is the earlier.
    if (next !== null && (await storage.getAlarm()) === null)
      await storage.setAlarm(Math.max(next, Date.now()));
  }
}
