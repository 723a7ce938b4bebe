import { definedFields } from "../../billing/core/plain";
import { logError } from "../../log";
import type { GatewayContext } from "../gateway";
import { type ProviderAccount, TITLES } from "./account";
import { rateBudgetOf } from "./rate-budget";

/** What a provider's client threw, in the terms that all providers share. */
export type ProviderError = {
  /** Missing if no reply could be read. */
  status?: number;
  message: string;
  code?: string;
  /** The parameter at fault. */
  field?: string;
  /** The key has been used for a request that is still running, or that differed. */
  keyClash?: boolean;
  /** The provider's id for an object that the request created before it failed. */
  leftOver?: string;
};

type FailureKind =
  /** The call was not made, because it got no turn in our own rate budget. */
  | "held_back"
  /** The provider's rate limit refused it, or it was not made because of an outage there. */
  | "postponed"
  | "unauthorized"
  /** It may have been carried out. */
  | "unanswered"
  | "key_clash"
  /** It was understood and not carried out. */
  | "rejected"
  /** A search gave up before it reached the end of the list. */
  | "inconclusive";

/** A call that brought no result. Its message is free of secrets, and it has no cause that might hold one. */
export class CallFailure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly about: Pick<ProviderError, "status" | "code" | "field" | "leftOver"> = {},
  ) {
    super(message);
  }
}

/** Makes one call to the provider, in its turn. */
export type Call = <T>(request: () => Promise<T>) => Promise<T>;

/** The last call starts within this and ends within `TIMEOUT`, which leaves a lease time for the commit. */
const PATIENCE = 20_000;
export const TIMEOUT = 20_000;

const PAUSE_AFTER_429 = 1000;
const TRIES_AFTER_429 = 2;

/** So many calls in a row without an answer are an outage, and the rest are not made. */
const OUTAGE = 6;

const KEY_LIKE = /\b(?:[sr]k_(?:test|live)_|whsec_)\S+|\b(?:test|live)_[\w*]{20,}/g;

/** Whether the provider rejected the request itself. */
export function isRejection(error: unknown): error is CallFailure {
  return error instanceof CallFailure && error.kind === "rejected";
}

/** Whether the provider failed in the middle of the request. It keeps that answer under the request's key. */
export function isServerError(error: unknown): error is CallFailure {
  return error instanceof CallFailure && error.about.status === 500;
}

/** Whether this is the provider saying that it does not have, or no longer has, what was named. */
export function isMissing(error: unknown): error is CallFailure {
  if (!isRejection(error)) return false;
  const { status, code } = error.about;
  return status === 404 || status === 410 || code === "resource_missing";
}

/** Whether the endpoint itself is not there, as at a stand-in that has only the common ones. */
function isNotOffered(error: unknown): boolean {
  if (!(error instanceof CallFailure)) return false;
  const { status, code } = error.about;
  return (status === 404 && code !== "resource_missing") || status === 405 || status === 501;
}

/** For `catch`, on an optional call: a failure of it is ignored. */
export function nullIfNotOffered(error: unknown): null {
  if (isNotOffered(error)) return null;
  throw error;
}

/** For `catch`: what the provider does not have is null. */
export function nullIfMissing(error: unknown): null {
  if (isMissing(error)) return null;
  throw error;
}

function failureOf({ type, secrets }: ProviderAccount, providerError: ProviderError): CallFailure {
  const { status, code, field, keyClash, leftOver } = providerError;
  const title = TITLES[type];
  const said = Object.values(definedFields(secrets))
    .reduce((text, secret) => text.replaceAll(secret, "[secret]"), providerError.message)
    .replace(KEY_LIKE, "[secret]")
    .slice(0, 500);
  const failure = (kind: FailureKind, message: string): CallFailure =>
    new CallFailure(kind, message, { status, code, field, leftOver });
  if (status === 401)
    return failure("unauthorized", `${title} rejected the credentials: the API key is not valid`);
  if (status === 403)
    return failure("unauthorized", `${title} does not allow this with these credentials: ${said}`);
  if (status === 429) return failure("postponed", `${title} asked for fewer calls`);
  if (status === 409 || keyClash) return failure("key_clash", said);
  if (!status || status === 408 || status >= 500)
    return failure("unanswered", `${title} did not answer: ${said}`);
  return failure("rejected", said);
}

/** For `catch`: a budget that cannot be reached gives no turn, which says nothing about the payment. */
function withoutBudget(error: unknown): null {
  logError("gateway.budget_unreachable", error, {});
  return null;
}

async function inTime<T>(reply: Promise<T>): Promise<T> {
  const { promise: timeout, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new Error(`no reply in ${TIMEOUT / 1000} seconds`)), TIMEOUT);
  return Promise.race([reply, timeout]).finally(() => clearTimeout(timer));
}

/**
 * The way to call a provider for one piece of work, such as a batch of renewals. Calls share the account's
 * rate budget, and stop once the work's time is up or it is plain that more would fare no better.
 */
export function callsTo(
  { env, background }: GatewayContext,
  account: ProviderAccount,
  complaintOf: (error: unknown) => ProviderError,
): Call {
  const budget = rateBudgetOf(env, account);
  const deadline = Date.now() + PATIENCE;
  let stopped: CallFailure | null = null;
  let unanswered = 0;

  async function awaitTurn(): Promise<void> {
    const wait = stopped ? null : await budget.take(deadline - Date.now(), background).catch(withoutBudget);
    if (wait) await scheduler.wait(wait);
    if (stopped) throw stopped;
    if (wait === null)
      throw new CallFailure("held_back", `Waiting for a turn within ${TITLES[account.type]}'s rate limit`);
  }

  return async (request) => {
    for (let retries = 0; ; retries++) {
      await awaitTurn();
      try {
        const result = await inTime(request());
        unanswered = 0;
        return result;
      } catch (error) {
        const failure = failureOf(account, complaintOf(error));
        const { status } = failure.about;
        unanswered = failure.kind === "unanswered" ? unanswered + 1 : 0;
        if (status === 429) await budget.hold(PAUSE_AFTER_429).catch(withoutBudget);
        if (status === 429 && retries < TRIES_AFTER_429) continue;
        if (status === 429 || status === 401) stopped = failure;
        if (unanswered >= OUTAGE) stopped = new CallFailure("postponed", failure.message);
        throw failure;
      }
    }
  };
}
