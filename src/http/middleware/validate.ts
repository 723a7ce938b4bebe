import { zValidator } from "@hono/zod-validator";
import type { MiddlewareHandler } from "hono";
import type { z } from "zod";
import type { Authorized } from "../auth/principal";
import { checkPlain } from "../body";
import type { App, RequestContext } from "../context";
import type { FieldError } from "../problem";
import { fieldErrorOf, invalid } from "../problem";

/** The part of the input that an issue is about. Zod leaves it out of its issues. */
function valueAt(input: unknown, path: PropertyKey[]): unknown {
  return path.reduce(
    (value, key) => (typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined),
    input,
  );
}

function fieldErrorsOf(issues: z.core.$ZodIssue[], input: unknown): FieldError[] {
  return issues.map((issue) => ({ ...fieldErrorOf(issue), value: valueAt(input, issue.path) }));
}

/** Validates the path's parameters. */
export function validateParams(schema: z.ZodType): MiddlewareHandler<App> {
  return zValidator("param", schema, (result, c) => {
    checkPlain(c.req.param());
    if (!result.success) throw invalid(fieldErrorsOf(result.error.issues, result.data));
  });
}

/** Validates the query. A schema may drop what it cannot use, so only the text that it keeps has to be plain. */
export function validateQuery(schema: z.ZodType): MiddlewareHandler<App> {
  return zValidator("query", schema, (result) => {
    if (!result.success) throw invalid(fieldErrorsOf(result.error.issues, result.data));
    checkPlain(result.data);
  });
}

/** Finds what else is wrong with a body that failed its schema, so that one reply names every bad field. */
export type FurtherErrors = (sent: unknown, caller: Authorized) => Promise<FieldError[]>;

/** Validates a JSON body. */
export function validateBody(schema: z.ZodType, furtherErrors?: FurtherErrors): MiddlewareHandler<App> {
  return zValidator("json", schema, async (result, c: RequestContext) => {
    if (result.success) return;
    const { caller } = c.var;
    const further = furtherErrors && caller ? await furtherErrors(result.data, caller) : [];
    throw invalid([...fieldErrorsOf(result.error.issues, result.data), ...further]);
  });
}
