import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { z } from "zod";
import type { WrongStateReason } from "../billing/core/refusal";
import { Refusal, type RefusalKind } from "../billing/core/refusal";
import { isRewound } from "../store/sql/errors";
import { troubleOf } from "../trouble";

/** What is wrong with one field. `field` is a dotted path, and empty for the input as a whole. */
export type FieldError = {
  field: string;
  message: string;
  /** Where a schema found it: the schema's issue, and the value that was sent. */
  issue?: z.core.$ZodIssue;
  value?: unknown;
};

/** A failed request, before an API has turned it into its own kind of error reply. */
export class Problem extends Error {
  /** The subscription that stands in the way, or whose payment was declined. */
  subscriptionId?: number;
  /** Tells apart the refusals whose code is `wrong_state`. */
  reason?: WrongStateReason;

  constructor(
    readonly status: ContentfulStatusCode,
    readonly code: string,
    message: string,
    readonly details: FieldError[] = [],
  ) {
    super(message);
  }
}

const STATUSES = {
  invalid: 400,
  declined: 402,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  unavailable: 503,
} as const satisfies Record<RefusalKind, number>;

const MAX_DETAILS = 100;

/** A message that names its field. */
function sentenceFor({ field, message }: FieldError): string {
  const standsAlone = field === "" || (/^[A-Z]/.test(message) && message.split(/[ ,]/).includes(field));
  return standsAlone ? message : `${field}: ${message}`;
}

/** The first thing that is wrong with each field. */
export function firstPerField(details: FieldError[]): FieldError[] {
  return details.filter(({ field }, index) => details.findIndex((other) => other.field === field) === index);
}

/** A 400 that names each bad field. */
export function invalid(details: FieldError[]): Problem {
  const more = details.length > 1 ? ` (and ${details.length - 1} more)` : "";
  return new Problem(
    400,
    "invalid_request",
    `${details[0] ? sentenceFor(details[0]) : "Invalid request"}${more}`,
    details.slice(0, MAX_DETAILS),
  );
}

// "is required" reads better than zod's "expected string, received undefined".
z.config({ customError: (issue) => (issue.input === undefined ? "is required" : undefined) });

/** One of a schema's findings. */
export function fieldErrorOf(issue: z.core.$ZodIssue): FieldError {
  return { field: issue.path.join("."), message: issue.message, issue };
}

/** The problem that an error stands for, or null if it is a fault of ours. */
export function problemOf(error: unknown): Problem | null {
  if (error instanceof Problem) return error;
  if (error instanceof HTTPException && error.status < 500)
    return new Problem(error.status, "invalid_request", error.message);
  if (troubleOf(error) || isRewound(error))
    return new Problem(
      503,
      "temporarily_unavailable",
      "The database cannot be reached just now; try again shortly",
    );
  if (!(error instanceof Refusal)) return null;
  const { code, reason, message, field, subscriptionId } = error.details;
  return Object.assign(new Problem(STATUSES[error.kind], code, message, field ? [{ field, message }] : []), {
    reason,
    subscriptionId,
  });
}
