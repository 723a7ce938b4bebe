import { logError } from "../../log";
import type { RequestContext } from "../context";
import { Problem, problemOf } from "../problem";
import type { Api } from "./route";

/** The API whose prefix is the longest to match the path. */
export function apiFor(apis: Api[], path: string): Api | undefined {
  const matches = apis.flatMap((api) =>
    api.prefixes
      .filter((prefix) => `${path}/`.startsWith(`${prefix}/`))
      .map(({ length }) => ({ api, length })),
  );
  return matches.sort((a, b) => b.length - a.length)[0]?.api;
}

/** Answers in the API's own error shape. An internal error is logged, and its details stay out of the reply. */
export function failWith(c: RequestContext, api: Pick<Api, "fail">, error: unknown): Response {
  const { requestId, failure = "The request could not be processed" } = c.var;
  const problem = problemOf(error);
  if (!problem) logError("request.failed", error, { requestId, method: c.req.method });
  if (problem?.code === "temporarily_unavailable")
    logError("request.unavailable", error, { requestId, method: c.req.method });
  if (problem?.status === 401) c.header("WWW-Authenticate", "Bearer");
  if (problem?.status === 503 || problem?.code === "idempotency_key_in_use")
    c.header("Retry-After", problem.code === "database_nearly_full" ? "3600" : "5");
  return api.fail(c, problem ?? new Problem(500, "internal_error", failure));
}
