import { contains, type Time, wholeSeconds } from "../core/calendar";
import { type Decimal, exact, MAX_CENTS } from "../core/money";
import { Refusal, refuse } from "../core/refusal";
import { asOf } from "../forecast";
import type { Subscription } from "../model/subscription";
import type { UsageTotal, UsageWindow } from "../model/usage";
import { MAX_EVENT_AGE } from "../model/usage";
import { rate } from "./rating";
import { closingOf, usedIn } from "./tally";

/** A sender's clock may be this far ahead of ours. */
const CLOCK_SKEW = 5 * 60_000;

/** Usage as it is reported. It names its customer by our id or by the merchant's own. */
export type UsageEvent = {
  customerId?: number;
  userId?: string;
  subscriptionId?: number;
  meter: string;
  value: Decimal;
  idempotencyKey: string;
  timestamp?: Time;
};

/** A subscription that has or had meters, with its recent totals. */
export type MeteredSubscription = { subscription: Subscription; usage: UsageTotal[]; dueAt: Time | null };

/** What is known when a batch arrives. */
export type UsageState = {
  customers: { id: number; userId: string | null }[];
  states: MeteredSubscription[];
  /** The keys in the batch that have been counted before. */
  seenKeys: string[];
};

/** Usage to add to one window's total. */
export type UsageIncrement = UsageWindow & {
  subscriptionId: number;
  revision: number;
  quantity: Decimal;
  events: number;
};

/** A batch of usage, ready to commit. */
export type UsageDecision = {
  events: {
    idempotencyKey: string;
    subscriptionId: number;
    meter: string;
    value: Decimal;
    timestamp: Time;
  }[];
  increments: UsageIncrement[];
};

type Candidate = MeteredSubscription & { revision: number };

/** The message names the event too, since a batch has a thousand that look alike. */
function refuseEvent(
  code: "invalid_request" | "not_found" | "amount_too_large",
  message: string,
  field: string,
): never {
  return refuse(code, `${field}: ${message}`, field);
}

function windowAt(
  { subscription, usage }: MeteredSubscription,
  meter: string,
  time: Time,
): UsageWindow | undefined {
  const { meters, pause, pastPauses, endedAt } = subscription;
  const paused = (pause && time >= pause.since) || pastPauses.some((past) => contains(past, time));
  if (paused || time >= (endedAt ?? Infinity)) return undefined;
  const hasBegun = (window: UsageWindow): boolean =>
    window.meter === meter && wholeSeconds(window.start) <= time;
  // An open window takes all that came since it began: while a first payment is pending, it does not roll over.
  const window = meters.find(hasBegun) ?? usage.findLast((total) => hasBegun(total) && time < total.end);
  return window?.dormant ? undefined : window;
}

function timeOf({ timestamp }: UsageEvent, now: Time, field: string): Time {
  if (timestamp === undefined) return now;
  if (timestamp < now - MAX_EVENT_AGE)
    refuseEvent("invalid_request", "The event is more than 35 days old", `${field}.timestamp`);
  if (timestamp > now + CLOCK_SKEW)
    refuseEvent("invalid_request", "The event is in the future", `${field}.timestamp`);
  return Math.min(timestamp, now);
}

function findWindow(
  event: UsageEvent,
  time: Time,
  candidates: Candidate[],
  field: string,
): { state: Candidate; window: UsageWindow } {
  const [match, another] = candidates
    .filter(({ subscription }) => (event.subscriptionId ?? subscription.id) === subscription.id)
    .flatMap((state) => {
      const window = windowAt(state, event.meter, time);
      return window ? [{ state, window }] : [];
    });
  if (!match) {
    const [subject, name] =
      event.subscriptionId === undefined
        ? ["The customer had no subscription", "meter"]
        : ["That is no subscription of the customer's", "subscriptionId"];
    refuseEvent(
      "invalid_request",
      `${subject} running with the meter "${event.meter}" at that time`,
      `${field}.${name}`,
    );
  }
  if (another) {
    refuseEvent(
      "invalid_request",
      `The customer has several subscriptions with the meter "${event.meter}"; name one`,
      `${field}.subscriptionId`,
    );
  }
  return match;
}

/** Refuses a total that could not be stored, or billed together with the rest of an invoice. */
function requireBillable(increment: UsageIncrement, { usage }: MeteredSubscription, field: string): void {
  const { pricing, opening, quantity } = increment;
  const total = exact(usedIn(increment, usage)).add(exact(quantity));
  const { overage } = closingOf(increment, opening, total.toString());
  try {
    if (total.lte(MAX_CENTS) && (!pricing || rate(pricing, overage) <= MAX_CENTS / 100)) return;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  refuseEvent("amount_too_large", "The period's usage would be too large to bill exactly", `${field}.value`);
}

/** Sorts a batch into the windows that it belongs to. One bad event refuses them all. */
export function decideUsage(batch: UsageEvent[], known: UsageState, now: Time): UsageDecision {
  const seen = new Set(known.seenKeys);
  const customerIds = new Set(known.customers.map(({ id }) => id));
  const byUserId = new Map(known.customers.map(({ id, userId }) => [userId, id]));
  const current = known.states.map((state): Candidate => {
    const { subscription, usage, dueAt } = state;
    const behind = dueAt !== null && dueAt <= now;
    return { ...state, ...(behind ? asOf(subscription, usage, now) : {}), revision: subscription.revision };
  });
  const byCustomer = Map.groupBy(current, ({ subscription }) => subscription.customerId);
  const increments = new Map<string, { increment: UsageIncrement; state: Candidate; field: string }>();
  const events: UsageDecision["events"] = [];

  for (const [index, event] of batch.entries()) {
    const { idempotencyKey, meter, value } = event;
    const field = `events.${index}`;
    if (seen.has(idempotencyKey)) continue;
    seen.add(idempotencyKey);
    const customerId = event.customerId ?? byUserId.get(event.userId ?? "");
    if (customerId === undefined || !customerIds.has(customerId)) {
      refuseEvent(
        "not_found",
        "Customer not found or access denied",
        `${field}.${event.customerId === undefined ? "userId" : "customerId"}`,
      );
    }
    const timestamp = timeOf(event, now, field);
    const { state, window } = findWindow(event, timestamp, byCustomer.get(customerId) ?? [], field);
    const subscriptionId = state.subscription.id;
    const key = `${subscriptionId} ${window.start} ${meter}`;
    const increment = increments.get(key)?.increment ?? {
      ...window,
      subscriptionId,
      revision: state.revision,
      quantity: "0",
      events: 0,
    };
    increment.quantity =
      increment.events === 0 ? value : exact(increment.quantity).add(exact(value)).toString();
    increment.events += 1;
    increments.set(key, { increment, state, field });
    events.push({ idempotencyKey, subscriptionId, meter, value, timestamp });
  }
  for (const { increment, state, field } of increments.values()) requireBillable(increment, state, field);
  return { events, increments: [...increments.values()].map(({ increment }) => increment) };
}
