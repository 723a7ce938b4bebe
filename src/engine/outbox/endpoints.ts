import { orNotFound, wrongState } from "../../billing/core/refusal";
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
import { findRecord, updateRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import type { Caller } from "../caller";
import { wakeDispatcher } from "./dispatch";

/** What a merchant chooses about a webhook endpoint. The URL must have passed the guard. */
export type EndpointDetails = Pick<Destination, "url" | "description" | "types">;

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
export async function createEndpoint(caller: Caller, details: EndpointDetails): Promise<EndpointWithSecret> {
  const secret = await newSecret(caller);
  return withSecret(
    caller,
    await insertEndpoint(caller.store, { ...details, secret, createdAt: Date.now() }),
  );
}

/** Changes an endpoint. One that is enabled again goes on from where it stopped. */
export async function updateEndpoint(
  caller: Caller,
  id: number,
  { enabled, ...details }: Partial<EndpointDetails> & { enabled?: boolean },
): Promise<Destination> {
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
  orNotFound((await deleteEndpoint(caller.store, id)) || null, NAME);
  await wake(caller, id);
}

/** Gives an endpoint a new secret. The old one signs beside it for `overlap` milliseconds. */
export async function rotateSecret(caller: Caller, id: number, overlap: number): Promise<EndpointWithSecret> {
  const values = { id, secret: await newSecret(caller), until: Date.now() + overlap };
  return withSecret(caller, orNotFound(await replaceSecret(caller.store, values), NAME));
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
  await reopenDelivery(store, id, Date.now());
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
