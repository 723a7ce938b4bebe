import { z } from "zod";
import { wholeSeconds } from "../../billing/core/calendar";
import { refuse } from "../../billing/core/refusal";
import type { Env } from "../../env";
import type { IdempotencyScope } from "../../store/idempotency/scope";
import { NO_MERCHANT } from "../../store/merchants/directory";
import type { Merchant } from "../../store/merchants/merchants";
import { readMerchant, writeMerchant } from "../../store/merchants/merchants";
import { keys } from "../../store/schema/merchants";
import type { NewRecord } from "../../store/sql/records";
import { reserveIds } from "../../store/sql/sequence";
import { storeOf } from "../../store/store";
import { writeOnce } from "../../store/write/once";
import { updateStatement } from "../../store/write/records";
import { currency, text, time } from "../fields";
import { generateKey } from "./credentials";

export const merchantInput = z.object({
  name: text(),
  mode: z.enum(["live", "sandbox"]),
  currency: currency.default("USD"),
  now: time.optional().describe("Freezes a sandbox's clock at this time"),
});

/** Creates a merchant with a key of each type. The keys take the two ids after the merchant's. */
export async function createMerchant(
  env: Env,
  idempotency: IdempotencyScope,
  { now: frozenAt, ...details }: z.infer<typeof merchantInput>,
): Promise<{ merchant: Merchant; secretKey: string; publishableKey: string }> {
  const { mode } = details;
  if (mode === "live" && frozenAt !== undefined)
    refuse("invalid_request", "Only a sandbox's clock can be set", "now");
  const now = frozenAt ?? wholeSeconds(Date.now());
  const secret = await generateKey(mode, { name: "Secret key", type: "secret", permissions: ["*"] }, now);
  const publishable = await generateKey(
    mode,
    { name: "Publishable key", type: "publishable", permissions: [] },
    now,
  );
  const keysOf = (merchantId: number): (NewRecord<typeof keys> & { id: number })[] => [
    { ...secret.record, id: merchantId + 1 },
    { ...publishable.record, id: merchantId + 2 },
  ];
  const clock = {
    clockAt: frozenAt ?? null,
    clockOffset: frozenAt === undefined ? 0 : null,
    clockSetAt: null,
    advancingUntil: 0,
  };

  const directory = storeOf(env, NO_MERCHANT);
  const { id, repeated } = await writeOnce({ store: directory, idempotency }, async () => {
    const { first: id } = await reserveIds(directory, 3);
    const row = { ...details, ...clock, id, settings: {}, hasWebhooks: false, createdAt: now };
    return { id, statements: writeMerchant(storeOf(env, id), row, keysOf(id)) };
  });
  const store = storeOf(env, id);
  // A retry after a crash finds a merchant whose keys nobody ever saw, so it gets these new ones.
  if (repeated)
    await store.d1.batch(keysOf(id).map(({ id, ...key }) => updateStatement(store, keys, id, key)));
  return {
    merchant: await readMerchant(store),
    secretKey: secret.secret,
    publishableKey: publishable.secret,
  };
}
