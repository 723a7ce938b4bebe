import { deepCopy } from "../core/plain";
import type { Draft } from "../model/draft";
import type { DecisionContext, SubscriptionState } from "../model/state";
import { react } from "./reactions";

/** Copies what the rules may edit. Items and the printed parts of documents never change, so the copy shares them. */
function editable({
  subscription,
  buyer,
  invoices,
  credited,
  payments,
  refunds,
  disputes,
  usage,
}: SubscriptionState): SubscriptionState {
  const { terms, metadata } = subscription;
  return {
    subscription: deepCopy(subscription, { terms: { ...terms }, metadata }),
    buyer: { ...buyer, balances: { ...buyer.balances }, carried: { ...buyer.carried } },
    invoices: invoices.map((invoice) => ({ ...invoice, dunning: deepCopy(invoice.dunning) })),
    credited: [...credited],
    payments: deepCopy(payments),
    refunds: deepCopy(refunds),
    disputes: deepCopy(disputes),
    usage: deepCopy(usage),
  };
}

/** Starts a decision. The state that was loaded is left as it is. */
export function draftOf(state: SubscriptionState, context: DecisionContext): Draft {
  return {
    ...context,
    ...editable(state),
    // Machines' clocks differ by a little, and a subscription's time must not run backwards.
    now: Math.max(context.now, state.subscription.updatedAt),
    nextId: context.firstId,
    react,
    effects: {
      versions: [],
      creditNotes: [],
      events: [],
      methods: [],
      blockChanges: [],
      balanceMoves: [],
      carries: [],
      redemptions: [],
      donations: [],
      guards: [],
    },
  };
}
