import type { Command } from "./commands";
import type { Time } from "./core/calendar";
import { applyCommand } from "./decide";
import type { Draft } from "./model/draft";
import type { CreditNote, Invoice } from "./model/invoice";
import { DEFAULT_SETTINGS } from "./model/settings";
import type { DecisionContext, SubscriptionState } from "./model/state";
import { type Subscription, SYSTEM } from "./model/subscription";
import type { UsageTotal } from "./model/usage";
import { calendarTasks, earliest } from "./schedule";
import { draftOf } from "./subscriptions/open-draft";

/** What a command would issue. */
export type Preview = { invoice: Invoice | null; creditNotes: CreditNote[]; prorationDate: Time };

/** The commands that can be previewed. */
export type Previewable = Extract<Command, { type: "change" | "add_item" }>;

/** Enough steps for a daily meter to reach the renewal of a yearly fee. */
const MAX_STEPS = 400;

type Run = { done?: () => boolean; mayComplete?: boolean };

/** Runs the calendar forward as if every invoice were paid, until `done` or `until`. */
function runCalendar(draft: Draft, until: Time, { done = () => false, mayComplete = true }: Run = {}): void {
  for (let step = 0; step < MAX_STEPS && !done(); step++) {
    const task = earliest(calendarTasks(draft, mayComplete));
    if (!task || task.at > until) return;
    draft.now = Math.max(draft.now, task.at);
    task.run();
  }
}

function nextInvoice(draft: Draft): Invoice | null {
  const known = draft.invoices.length;
  if (draft.subscription.pendingOn === "payment") draft.subscription.pendingOn = null;
  runCalendar(draft, Infinity, { done: () => draft.invoices.length > known });
  return draft.invoices[known] ?? null;
}

/**
 * The next invoice as it would be issued today, or null if there will be none. It runs the same rules as the real
 * one.
 */
export function upcomingInvoice(state: SubscriptionState, context: DecisionContext): Invoice | null {
  return nextInvoice(draftOf(state, context));
}

/** What a change of plan or an add-on would issue: at once, or for a scheduled change at the renewal. */
export function previewChange(
  state: SubscriptionState,
  command: Previewable,
  context: DecisionContext,
): Preview {
  const draft = draftOf(state, context);
  applyCommand(draft, command);
  const prorationDate = draft.now;
  const { scheduledChange } = draft.subscription;
  if (command.type === "change" && scheduledChange) {
    runCalendar(draft, scheduledChange.at - 1);
    return { invoice: nextInvoice(draft), creditNotes: [], prorationDate };
  }
  return {
    invoice: draft.invoices.find(({ id, reason }) => id >= context.firstId && reason === "change") ?? null,
    creditNotes: draft.effects.creditNotes.filter(({ reason }) => reason === "proration"),
    prorationDate,
  };
}

/**
 * The subscription and its usage as they are at `now`, even if the billing run has not reached it yet. This makes
 * access stop and allowances renew at the exact second, and not at the next cron tick.
 */
export function asOf(
  subscription: Subscription,
  usage: UsageTotal[],
  now: Time,
): Pick<SubscriptionState, "subscription" | "usage"> {
  const buyer = { id: subscription.customerId, party: {}, balances: {}, carried: {}, method: null };
  const draft = draftOf(
    { subscription, usage, buyer, invoices: [], credited: [], payments: [], refunds: [], disputes: [] },
    {
      now,
      wallClock: now,
      actor: SYSTEM,
      settings: DEFAULT_SETTINGS,
      seller: {},
      taxRates: [],
      campaigns: [],
      sendsEmail: false,
      firstId: 0,
    },
  );
  // Only the run can tell that a one-time fee or an overdue instalment is complete, since that depends on its invoice.
  const mayComplete =
    subscription.status !== "past_due" && subscription.fees.some(({ recurrence }) => recurrence);
  runCalendar(draft, now, { mayComplete });
  return draft;
}
