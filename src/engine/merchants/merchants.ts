import { type Time, wholeSeconds } from "../../billing/core/calendar";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Settings } from "../../billing/model/settings";
import { hash, randomToken } from "../../secrets";
import { readIdempotencyRecord, writeIdempotencyRecord } from "../../store/idempotency/records";
import { writeAudience } from "../../store/merchants/audiences";
import {
  insertMerchant,
  type Merchant,
  merchantOf,
  readMerchant,
  updateMerchant,
} from "../../store/merchants/merchants";
import { writeMailer } from "../../store/outbox/destinations";
import { keys } from "../../store/schema/merchants";
import { createRecord, type NewRecord, updateRecord } from "../../store/sql/records";
import { reserveIds } from "../../store/sql/sequence";
import type { Row } from "../../store/sql/statements";
import { storeOf } from "../../store/store";
import type { Caller } from "../caller";
import { MAILED_EVENTS } from "../outbox/notifications";
import { runJob } from "../run/consumer";
import { enqueue } from "../run/job";
import { claimingAudience } from "./audiences";

export type Key = Row<typeof keys>;
export type KeyRequest = Pick<Key, "name" | "type" | "permissions">;

/** Settings that decide when a subscription is next due. */
const TIMING = ["retryDays", "renewalNoticeHours", "trialNoticeHours"] as const;

async function generateKey(
  mode: Merchant["mode"],
  request: KeyRequest,
  now: Time,
): Promise<{ secret: string; record: NewRecord<typeof keys> }> {
  const secret = `${request.type === "secret" ? "sk" : "pk"}_${mode}_${randomToken()}`;
  return { secret, record: { ...request, hash: await hash(secret), hint: secret.slice(-4), createdAt: now } };
}

/** Creates a merchant with a key of each type. `frozenAt` stops a sandbox's clock at that time. */
export async function createMerchant(
  { env, store: directory }: Pick<Caller, "env" | "store">,
  { frozenAt, ...details }: Pick<Merchant, "name" | "mode" | "currency"> & { frozenAt?: Time },
): Promise<{ merchant: Merchant; secretKey: string; publishableKey: string }> {
  if (details.mode === "live" && frozenAt !== undefined)
    refuse("invalid_request", "Only a sandbox's clock can be set", "now");
  const now = frozenAt ?? wholeSeconds(Date.now());
  const secret = await generateKey(
    details.mode,
    { name: "Secret key", type: "secret", permissions: ["*"] },
    now,
  );
  const publishable = await generateKey(
    details.mode,
    { name: "Publishable key", type: "publishable", permissions: [] },
    now,
  );
  const secrets = { secretKey: secret.secret, publishableKey: publishable.secret };
  const receipt = directory.nextReceipt?.();
  const [earlier] = (await readIdempotencyRecord(directory, receipt)) ?? [];
  if (earlier !== undefined) {
    // A retry after a crash finds a merchant whose keys nobody ever saw.
    const store = storeOf(env, earlier);
    await updateRecord(store, keys, earlier + 1, secret.record);
    await updateRecord(store, keys, earlier + 2, publishable.record);
    return { merchant: await readMerchant(store), ...secrets };
  }
  const { first: id } = await reserveIds(directory, 3);
  const clock = {
    clockAt: frozenAt ?? null,
    clockOffset: frozenAt === undefined ? 0 : null,
    clockSetAt: null,
    advancingUntil: 0,
  };
  const row = { ...details, ...clock, id, settings: {}, hasWebhooks: false, createdAt: now };
  await insertMerchant(
    storeOf(env, id),
    row,
    [
      { ...secret.record, id: id + 1 },
      { ...publishable.record, id: id + 2 },
    ],
    writeIdempotencyRecord(directory, receipt, [id]),
  );
  return { merchant: merchantOf(row), ...secrets };
}

/** Makes a key. Only its hash is stored, so this is the one time that it can be shown. */
export async function createKey(
  { store, merchant, now }: Caller,
  request: KeyRequest,
): Promise<{ key: Key; secret: string }> {
  const { secret, record } = await generateKey(merchant.mode, request, now);
  const key = await createRecord(store, keys, record);
  // A retry after a crash finds a key whose secret nobody ever saw.
  return {
    secret,
    key: key.hash === record.hash ? key : orNotFound(await updateRecord(store, keys, key.id, record), "Key"),
  };
}

/** Changes the merchant's name or settings. New timing reaches the subscriptions that already exist. */
export async function changeSettings(
  { env, store, merchant: { id, mode } }: Caller,
  name: string | undefined,
  settings: Partial<Settings>,
): Promise<Merchant> {
  const { emailFrom, jwks } = settings;
  const also = [
    ...(emailFrom === undefined || mode === "sandbox"
      ? []
      : writeMailer(store, emailFrom ? MAILED_EVENTS : null)),
    ...(jwks === undefined ? [] : writeAudience(store, jwks)),
  ];
  const merchant = await claimingAudience(id, jwks, () => updateMerchant(store, name, settings, also));
  if (TIMING.some((key) => settings[key] !== undefined)) {
    await enqueue(env, await runJob(env, { type: "wake", merchantId: merchant.id, afterId: 0 }));
  }
  return merchant;
}
