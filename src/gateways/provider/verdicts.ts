// Each provider has one table that says what its replies to a charge mean. This is the form of those tables.

import type { Failure, Outcome } from "../../billing/model/outcome";
import { type CallFailure, isRejection } from "./calls";

export type Verdict =
  /** The charge has failed, and is retried on the merchant's schedule. */
  | "retry"
  /** It has failed, and is not repeated for this invoice. */
  | "final"
  /** It has failed, and so will every charge on this method. */
  | "block"
  /** The fault is in the merchant's account or at the provider. The charge waits, and nobody is dunned. */
  | "wait"
  /** The amount is carried forward. */
  | "below_minimum"
  /** The provider cannot take this amount or currency, so the customer is asked to pay. */
  | "not_chargeable";

/** A decline or an error, in the terms that a row can match. */
export type Reply = { codes: (string | null | undefined)[]; field?: string; message: string };

/** A reply matches a row if it meets all of the conditions that the row has. */
export type Row = { codes?: string[]; field?: RegExp; message?: RegExp; verdict: Verdict; source: string };

/** The verdict of the first row that matches, if any does. */
export function verdictOn(table: Row[], reply: Reply): Verdict | undefined {
  return table.find(
    ({ codes, field, message }) =>
      (codes?.some((code) => reply.codes.includes(code)) ?? true) &&
      (field?.test(reply.field ?? "") ?? true) &&
      (message?.test(reply.message) ?? true),
  )?.verdict;
}

/** The outcome that follows from a verdict. */
export function outcomeFor(verdict: Verdict, failure: Omit<Failure, "status" | "hard" | "final">): Outcome {
  const { message } = failure;
  switch (verdict) {
    case "wait":
      return { status: "deferred", message };
    case "below_minimum":
      return { status: "canceled", message, belowMinimum: true };
    case "not_chargeable":
      return { status: "canceled", message };
    case "retry":
    case "final":
    case "block":
      return { ...failure, status: "failed", hard: verdict === "block", final: verdict === "final" };
  }
}

/**
 * The outcome of a charge that the provider refused to create. An unlisted refusal of the request's content is final,
 * since the same request would be refused again. It does not block the method, which may not be at fault.
 */
export function outcomeOfRejection(table: Row[], { message, about }: CallFailure, code: string): Outcome {
  const unlisted = [400, 402, 410, 422].includes(about.status ?? 0) ? "final" : "wait";
  const verdict = verdictOn(table, { codes: [about.code], field: about.field, message }) ?? unlisted;
  return outcomeFor(verdict, { reference: null, code: about.code ?? code, message, internal: true });
}

/** For a checkout session that could not be opened: only an amount under the minimum has an outcome of its own. */
export function belowMinimumOrThrow(table: Row[], error: unknown): Outcome {
  const outcome = isRejection(error) ? outcomeOfRejection(table, error, "") : null;
  if (outcome?.status === "canceled" && outcome.belowMinimum) return outcome;
  throw error;
}
