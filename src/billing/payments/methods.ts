import type { Time } from "../core/calendar";
import type { Draft } from "../model/draft";
import type { Payment } from "../model/payment";
import type { BlockChange, PaymentMethod } from "../model/payment-method";

/** A customer's default method is the newest that is not dedicated to particular subscriptions. */
export function defaultMethodOf<Method extends { id: number; dedicated: true | null }>(
  methods: Method[],
): Method | undefined {
  return methods.filter(({ dedicated }) => !dedicated).sort((a, b) => b.id - a.id)[0];
}

/** Whether anything stops the method from being charged automatically. */
export function isBlocked({ blocks }: Pick<PaymentMethod, "blocks">): boolean {
  return Object.keys(blocks ?? {}).length > 0;
}

/** The method that invoices are charged to automatically, if there is one. */
export function automaticMethod({ buyer: { method } }: Draft): PaymentMethod | null {
  return method && method.gateway !== "offline" && !isBlocked(method) ? method : null;
}

/** Why the customer's invoices cannot be charged automatically, if they cannot. */
export function obstacleToCharging({
  buyer: { method },
}: Draft): "no_method" | "offline" | "blocked" | undefined {
  if (!method) return "no_method";
  if (method.gateway === "offline") return "offline";
  return isBlocked(method) ? "blocked" : undefined;
}

/** The customer's present method, if it has the token that the payment used. */
function methodInUseFor({ buyer: { method } }: Draft, payment: Payment): PaymentMethod | null {
  const sameToken = method?.gateway === payment.gateway && method.token === payment.token;
  return method?.customerId === payment.customerId && (sameToken || method.id === payment.methodId)
    ? method
    : null;
}

/** Adds or lifts blocks on the method that a payment used. */
export function changeBlocks(draft: Draft, payment: Payment, patch: BlockChange["patch"]): void {
  if (payment.methodId === null) return;
  draft.effects.blockChanges.push({ methodId: payment.methodId, patch });
  const method = methodInUseFor(draft, payment);
  if (!method) return;
  const blocks = Object.entries({ ...method.blocks, ...patch }).filter(
    (block): block is [string, Time] => typeof block[1] === "number",
  );
  draft.buyer.method = { ...method, blocks: Object.fromEntries(blocks) };
}

/** A charge that was made in spite of a block, and has succeeded, shows that the method works. */
export function liftEarlierBlocks(draft: Draft, payment: Payment): void {
  const earlier = Object.entries(methodInUseFor(draft, payment)?.blocks ?? {}).filter(
    ([, since = 0]) => since < payment.keyedAt,
  );
  if (earlier.length > 0)
    changeBlocks(draft, payment, Object.fromEntries(earlier.map(([cause]) => [cause, null])));
}
