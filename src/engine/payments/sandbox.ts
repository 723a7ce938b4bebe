import type { SandboxTransaction } from "../../store/payments/sandbox";
import { completeCheckoutSession } from "../../store/payments/sandbox";
import type { Caller } from "../caller";
import { executeOnRecord } from "../commands/execute";
import { finishSetup } from "./method-setup";

/**
 * Pays, or saves a method, in one of the sandbox gateway's checkout sessions. It then does what a real gateway's
 * webhook would, so that nothing depends on the customer going back.
 */
export async function completeSandboxSession(
  caller: Caller,
  { id, type }: SandboxTransaction,
  token: string,
): Promise<void> {
  await completeCheckoutSession(caller.store, id, token, caller.now);
  if (type === "setup") await finishSetup(caller, id);
  else await executeOnRecord(caller, { type: "recheck", paymentId: id });
}
