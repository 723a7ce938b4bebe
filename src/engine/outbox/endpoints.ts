import { z } from "zod";
import { orNotFound, wrongState } from "../../billing/core/refusal";
import { EVENT_TYPES } from "../../billing/model/event";
import { logError } from "../../log";
import { decrypt, encrypt } from "../../secrets";
import { type Delivery, reopenDelivery, retryFailed } from "../../store/outbox/deliveries";
import {
  type Destination,
  deleteEndpoint,
  findEndpoint,
  insertEndpoint,
  replaceSecret,
} from "../../store/outbox/destinations";
import { deliveries, destinations } from "../../store/schema/outbox";
import { findRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import { writeOnce } from "../../store/write/once";
import { updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { text } from "../fields";
import { requireCallable } from "../merchants/url-guard";
import { wakeDispatcher } from "./dispatch";

export const endpointInput = z.object({
  url: text(2000).describe("A public https URL. A sandbox may also name a loopback one"),
  types: z
    .array(z.enum(EVENT_TYPES))
    .min(1, "must name a type; leave it out for all of them")
    .max(100)
    .transform((types) => [...new Set(types)])
    .nullish()
    .describe("The events to send: all of them unless given"),
  description: text().nullish(),
});

export const endpointChanges = endpointInput.extend({ enabled: z.boolean() }).partial();

/** An endpoint, at the one moment when its secret is shown. */
export type EndpointWithSecret = { endpoint: Destination; secret: string };

const NAME = "Webhook endpoint";

function newSecret({ env }: Caller): Promise<string> {
  return encrypt(env, `whsec_${btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))))}`);
}

/** The stored secret is read back, since a retry after a crash finds the one that the first try made. */
async function withSecret({ env }: Caller, endpoint: Destination): Promise<EndpointWithSecret> {
  return { endpoint, secret: await decrypt(env, endpoint.secret) };
}

/** The change has been stored, so the notifications cron will act on it if this does not. */
function wake({ env, merchant }: Caller, destinationId: number): Promise<void> {
  const address = { merchantId: merchant.id, destinationId };
  return wakeDispatcher(env, address).catch((error) => logError("outbox.not_told", error, address));
}

/** The merchant's webhook endpoint with that id. */
export async function readEndpoint(store: Store, id: number): Promise<Destination> {
  return orNotFound(await findEndpoint(store, id), NAME);
}

/** Adds an endpoint, which is sent the events from now on. */
export async function createEndpoint(
  caller: Caller,
  { url, types = null, description = null }: z.infer<typeof endpointInput>,
): Promise<EndpointWithSecret> {
  requireCallable(url, caller.merchant.mode, "url");
  const secret = await newSecret(caller);
  return withSecret(
    caller,
    await insertEndpoint(caller, { url, types, description, secret, createdAt: Date.now() }),
  );
}

/** Changes an endpoint. One that is enabled again goes on from where it stopped. */
export async function updateEndpoint(
  caller: Caller,
  id: number,
  { enabled, ...details }: z.infer<typeof endpointChanges>,
): Promise<Destination> {
  if (details.url !== undefined) requireCallable(details.url, caller.merchant.mode, "url");
  await readEndpoint(caller.store, id);
  const endpoint = await updateRecord(caller.store, destinations, id, {
    ...details,
    ...((enabled || details.url) && { failingSince: null, restingUntil: 0 }),
    ...(enabled !== undefined && { disabledReason: enabled ? null : "requested" }),
  });
  await wake(caller, id);
  return orNotFound(endpoint, NAME);
}

/** Deletes an endpoint. What it had waiting is skipped. */
export async function removeEndpoint(caller: Caller, id: number): Promise<void> {
  const { store } = caller;
  await writeOnce(caller, async () => {
    await readEndpoint(store, id);
    return { id, statements: deleteEndpoint(store, id) };
  });
  await wake(caller, id);
}

/** Gives an endpoint a new secret. The old one signs beside it for `overlap` milliseconds. */
export async function rotateSecret(caller: Caller, id: number, overlap: number): Promise<EndpointWithSecret> {
  const { store } = caller;
  const values = { secret: await newSecret(caller), oldSecretUntil: Date.now() + overlap };
  // Rotating a second time would drop the secret that the receiver is using.
  await writeOnce(caller, () => ({ id, statements: [replaceSecret(store, id, values)] }));
  return withSecret(caller, await readEndpoint(store, id));
}

/** One entry of the webhook delivery log. */
export async function readDelivery(store: Store, id: number): Promise<Delivery> {
  return orNotFound(await findRecord(store, deliveries, { id, channel: "webhook" }), "Delivery");
}

function requireEnabled(endpoint: Destination | undefined): void {
  if (!endpoint) wrongState("endpoint_deleted", "The delivery's endpoint has been deleted");
  if (endpoint.disabledReason) wrongState("endpoint_disabled", "The endpoint is disabled; enable it first");
}

/** Sends a webhook again now, under the same id, however it went before. */
export async function replayDelivery(caller: Caller, id: number): Promise<Delivery> {
  const { store } = caller;
  const { destinationId } = await readDelivery(store, id);
  requireEnabled(await findEndpoint(store, destinationId));
  await writeOnce(caller, () => ({ id, statements: [reopenDelivery(store, id, Date.now())] }));
  const delivery = await readDelivery(store, id);
  await wake(caller, destinationId);
  return delivery;
}

/** Sends a page of an endpoint's failed webhooks again. */
export async function replayFailed(caller: Caller, id: number): Promise<{ replayed: number; more: boolean }> {
  requireEnabled(await readEndpoint(caller.store, id));
  const result = await retryFailed(caller.store, id, Date.now());
  await wake(caller, id);
  return result;
}
