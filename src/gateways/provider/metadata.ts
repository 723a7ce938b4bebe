import { z } from "zod";
import type { Time } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { Transfer } from "../../billing/model/payment";

/** Which of our records something at the provider was made for. */
export type Mark = { kind: "payment" | "refund" | "setup"; id: number; keyedAt: Time };

/** The idempotency key of a request, and the metadata by which its result is known again. */
export type Stamp = { idempotencyKey: string; metadata: Record<string, string> };

const marked = z.object({ perennial_key: z.string() });

/**
 * An id alone would not do. The tag sets apart merchants and deployments that share an account, and `keyedAt`
 * sets apart two records that were given one id because the database was restored in between.
 */
function keyOf(tag: string, { kind, id, keyedAt }: Mark): string {
  return `${tag}.${kind}.${id}.${keyedAt}`;
}

/** Stamps a payment or a refund. The ids are for people who read the provider's dashboard. */
export function stampOf(tag: string, kind: "payment" | "refund", transfer: Transfer): Stamp {
  const key = keyOf(tag, { ...transfer, kind });
  return {
    idempotencyKey: key,
    metadata: {
      perennial_key: key,
      perennial_id: formatId(kind, transfer.id),
      perennial_subscription: formatId("subscription", transfer.subscriptionId),
    },
  };
}

/** Stamps a page that saves a method. It takes no money and is never resent, so each is new. */
export function setupStamp(tag: string, id: number): Stamp {
  const key = keyOf(tag, { kind: "setup", id, keyedAt: Date.now() });
  return { idempotencyKey: key, metadata: { perennial_key: key } };
}

/** Whether something at the provider was made by the request with this stamp. */
export function bears({ idempotencyKey }: Stamp, { metadata }: { metadata?: unknown }): boolean {
  return marked.safeParse(metadata).data?.perennial_key === idempotencyKey;
}

/** The mark in a provider's metadata, or null if it is not one that was made under this tag. */
export function markIn(tag: string, metadata: unknown): Mark | null {
  const [owner, kind, id, keyedAt] = marked.safeParse(metadata).data?.perennial_key.split(".") ?? [];
  if (owner !== tag || (kind !== "payment" && kind !== "refund" && kind !== "setup")) return null;
  return { kind, id: Number(id) || 0, keyedAt: Number(keyedAt) };
}
