import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import { GATEWAYS } from "../../billing/model/payment-method";
import { connect } from "../../gateways/connect";
import type { PaymentOption } from "../../store/checkout/views";
import { MAX_OPTIONS } from "../../store/checkout/views";
import { paymentOptions } from "../../store/schema/catalogue";
import { findRecord, listRecords } from "../../store/sql/records";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { cents, text } from "../fields";

const limit = cents.nullish().describe("In hundredths, like every amount in the checkout API");

const changeableFields = z.object({
  name: text(),
  description: text(2000).nullish(),
  instructions: text(4000).nullish().describe("Shown to a buyer who pays offline"),
  position: z.int().min(0).max(1_000_000).optional().describe("Its place in the checkout's list"),
  supportsRecurring: z.boolean(),
  minAmount: limit,
  maxAmount: limit,
  enabled: z.boolean().optional(),
});

function checkLimits({
  minAmount,
  maxAmount,
}: Pick<z.infer<typeof changeableFields>, "minAmount" | "maxAmount">): void {
  if ((minAmount ?? 0) > (maxAmount ?? Infinity))
    refuse("invalid_request", "maxAmount must not be below minAmount", "maxAmount");
}

export const paymentOptionInput = changeableFields.extend({
  code: text(64).regex(/^\w[\w.-]*$/, "must be made of letters, digits, _, - and ."),
  gateway: z.enum(GATEWAYS),
});

/** An option's code and gateway never change. */
export const paymentOptionChanges = changeableFields.partial();

/** Creates a way to pay that the checkout offers. Unless told otherwise it is enabled, and listed last. */
export async function createPaymentOption(
  caller: Caller,
  input: z.infer<typeof paymentOptionInput>,
): Promise<PaymentOption> {
  const { store, now } = caller;
  checkLimits(input);
  // A provider may be connected later, but a live merchant will never have the sandbox.
  if (input.gateway === "sandbox") await connect(input.gateway, caller);
  const { rows } = await listRecords(store, paymentOptions, { limit: MAX_OPTIONS });
  if (rows.length === MAX_OPTIONS)
    refuse("invalid_request", `A merchant has at most ${MAX_OPTIONS} payment options`);

  const defaults = { position: Math.max(0, ...rows.map(({ position }) => position)) + 1, enabled: true };
  return createRecord(caller, paymentOptions, { ...defaults, ...input, createdAt: now, updatedAt: now });
}

/** Changes the details that are given. Disabling an option stops new purchases, and leaves renewals alone. */
export async function updatePaymentOption(
  { store, now }: Caller,
  id: number,
  changes: z.infer<typeof paymentOptionChanges>,
): Promise<PaymentOption> {
  checkLimits({
    ...orNotFound(await findRecord(store, paymentOptions, { id }), "Payment option"),
    ...changes,
  });
  return orNotFound(
    await updateRecord(store, paymentOptions, id, { ...changes, updatedAt: now }),
    "Payment option",
  );
}
