import type { Command } from "../../billing/commands";
import { orNotFound, Refusal } from "../../billing/core/refusal";
import { type Preview, type Previewable, previewChange, upcomingInvoice } from "../../billing/forecast";
import type { Invoice } from "../../billing/model/invoice";
import { declineMessage } from "../../billing/model/payment";
import type { Signup } from "../../billing/model/signup";
import type { DecisionContext, SubscriptionState } from "../../billing/model/state";
import { mayActOn } from "../../billing/model/subscription";
import { invoices } from "../../store/schema/invoices";
import { payments } from "../../store/schema/payments";
import { findRecord } from "../../store/sql/records";
import { load } from "../../store/write/load";
import type { Caller } from "../caller";
import { contextOf } from "./decisions";
import { type CommandRequest, type CommandResult, performSignup } from "./perform";
import { send } from "./subscription-object";

function requestOf({ merchant, actor, idempotency }: Caller): CommandRequest {
  return { merchantId: merchant.id, actor, receipt: idempotency.nextKey() };
}

/**
 * Refuses with `payment_declined` if a payment that the command made has failed. The failure itself stays recorded.
 * A command also starts any retries that are due, so one about an invoice names it, and answers for it alone.
 */
export function requireNotDeclined(result: CommandResult, only?: number): CommandResult {
  const failed = result.payments.find(
    ({ id, status, invoiceId }) =>
      result.made.includes(id) && status === "failed" && (only ?? invoiceId) === invoiceId,
  );
  if (!failed) return result;
  throw new Refusal({
    code: "payment_declined",
    message: declineMessage(failed),
    subscriptionId: result.subscription.id,
  });
}

/** Creates a subscription, and answers after its first charge. */
export async function subscribe(caller: Caller, signup: Signup): Promise<CommandResult> {
  return requireNotDeclined(await performSignup(caller.env, requestOf(caller), signup));
}

/** Changes a subscription. A customer reaches only their own; anyone else's is not found. */
export async function execute(
  caller: Caller,
  subscriptionId: number,
  command: Command,
): Promise<CommandResult> {
  return send(caller.env, requestOf(caller), subscriptionId, command);
}

/** Runs a command about an invoice or a payment on the subscription that it belongs to. */
export async function executeOnRecord(
  caller: Caller,
  command: Command & ({ invoiceId: number } | { paymentId: number }),
): Promise<CommandResult> {
  const { subscriptionId } =
    "paymentId" in command
      ? orNotFound(await findRecord(caller.store, payments, { id: command.paymentId }), "Payment")
      : orNotFound(await findRecord(caller.store, invoices, { id: command.invoiceId }), "Invoice");
  return execute(caller, subscriptionId, command);
}

async function forecast<T>(
  { store, actor }: Caller,
  id: number,
  look: (state: SubscriptionState, context: DecisionContext) => T,
): Promise<T> {
  const { states, ...merchantContext } = await load(store, [id], { arrears: actor.type === "customer" });
  const mayLook = ({ subscription }: SubscriptionState): boolean =>
    subscription.deletedAt === null && mayActOn(actor, subscription);
  return look(orNotFound(states.find(mayLook), "Subscription"), contextOf(merchantContext, actor));
}

/** What a change of plan or an add-on would issue. It decides as the real change does, and commits nothing. */
export function preview(caller: Caller, id: number, command: Previewable): Promise<Preview> {
  return forecast(caller, id, (state, context) => previewChange(state, command, context));
}

/** The subscription's next invoice as it stands, or null if there will be none. */
export function upcoming(caller: Caller, id: number): Promise<Invoice | null> {
  return forecast(caller, id, upcomingInvoice);
}
