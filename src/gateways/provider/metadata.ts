import { z } from "zod";
import type { Time } from "../../billing/core/calendar";
import { formatId, parseId } from "../../billing/core/ids";
import type { Transaction } from "../../billing/model/payment";
import type { Charge } from "../gateway";

/** Which of our records something at the provider was made for. */
export type RecordReference = { kind: "payment" | "refund" | "setup"; id: number; keyedAt: Time };

/** The idempotency key of a request, and the metadata by which its result is known again. */
export type RequestMetadata = { idempotencyKey: string; metadata: Record<string, string> };

/** What a charge was for, as far as its metadata tells. */
export type BilledFor = {
  subscriptionId: number | null;
  invoiceNumber: number | null;
  purpose: string | null;
};

const ourMetadata = z.object({ perennial_key: z.string() });

/**
 * An id alone would not do. The tag sets apart merchants and deployments that share an account, and `keyedAt`
 * sets apart two records that were given one id because the database was restored in between.
 */
function keyOf(tag: string, { kind, id, keyedAt }: RecordReference): string {
  return `${tag}.${kind}.${id}.${keyedAt}`;
}

/**
 * The idempotency key and metadata for a payment or a refund. The rest of the metadata is for people who read the
 * provider's dashboard, and for finding a charge's invoice after a restore.
 */
export function metadataFor(
  tag: string,
  kind: "payment" | "refund",
  transaction: Transaction & Pick<Charge, "invoiceNumber" | "purpose">,
): RequestMetadata {
  const { invoiceNumber, purpose, requestFormat } = transaction;
  const key = keyOf(tag, { ...transaction, kind });
  return {
    idempotencyKey: key,
    metadata: {
      perennial_key: key,
      perennial_id: formatId(kind, transaction.id),
      perennial_subscription: formatId("subscription", transaction.subscriptionId),
      ...(requestFormat && invoiceNumber && { perennial_invoice_number: String(invoiceNumber) }),
      ...(requestFormat && purpose && { perennial_purpose: purpose }),
    },
  };
}

/** What the customer's statement and the provider's dashboard call a charge. */
export function descriptionOf({ requestFormat, invoiceNumber, subscriptionId }: Charge): string {
  return requestFormat && invoiceNumber
    ? `Invoice ${invoiceNumber}`
    : `Subscription ${formatId("subscription", subscriptionId)}`;
}

/** The idempotency key and metadata for a method setup. It takes no money and is never resent, so each is new. */
export function metadataForSetup(tag: string, id: number): RequestMetadata {
  const key = keyOf(tag, { kind: "setup", id, keyedAt: Date.now() });
  return { idempotencyKey: key, metadata: { perennial_key: key } };
}

/** Whether an object at the provider was created by this request. */
export function matchesRequest(request: RequestMetadata, { metadata }: { metadata?: unknown }): boolean {
  return ourMetadata.safeParse(metadata).data?.perennial_key === request.metadata.perennial_key;
}

/** The record that a provider's metadata refers to, or null if it was not written under this tag. */
export function referenceIn(tag: string, metadata: unknown): RecordReference | null {
  const [owner, kind, id, keyedAt] = ourMetadata.safeParse(metadata).data?.perennial_key.split(".") ?? [];
  if (owner !== tag || (kind !== "payment" && kind !== "refund" && kind !== "setup")) return null;
  return { kind, id: Number(id) || 0, keyedAt: Number(keyedAt) };
}

/** Reads back what `metadataFor` wrote about a charge's subscription and invoice. */
export function billedForIn(metadata: unknown): BilledFor {
  const fields = z.record(z.string(), z.coerce.string()).safeParse(metadata).data ?? {};
  return {
    subscriptionId: parseId("subscription", fields.perennial_subscription ?? ""),
    invoiceNumber: Number.parseInt(fields.perennial_invoice_number ?? "", 10) || null,
    purpose: fields.perennial_purpose ?? null,
  };
}
