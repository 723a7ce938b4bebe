// Requests to the merchant API, with failures put in words for the person at the terminal.
import type { Merchant } from "./client/index.mjs";
import { codeOf, Failure, messageOf } from "./failure";

/** One thing that is wrong with a request. Those about a file also say where. */
export type Detail = { field?: string; message: string; row?: number; column?: string | null };

type ErrorReply = { error: string; code?: string; details?: Detail[] };

/** Sends a request and returns its reply, which the caller gives a type. An object goes as JSON, and a string as CSV. */
export type Send = <Reply>(path: string, body?: unknown, headers?: Record<string, string>) => Promise<Reply>;

/** The reply to creating a merchant. */
export type NewMerchant = { merchant: Merchant; secretKey: string; publishableKey: string };

/** An error reply of the merchant API. */
export class ApiError extends Failure {
  readonly status: number;
  readonly code: string | undefined;
  readonly details: Detail[];

  constructor(status: number, { error, code, details }: ErrorReply) {
    const listed = Array.isArray(details) ? details : [];
    const lines = listed.map(({ field, message }) => `  ${field ? `${field}: ` : ""}${message}`);
    super([`${error} (HTTP ${status})`, ...lines].join("\n"));
    this.status = status;
    this.code = code;
    this.details = listed;
  }
}

/** Nothing answered at the address. */
export class NoAnswer extends Failure {}

async function request(address: string, init: RequestInit): Promise<{ status: number; text: string }> {
  try {
    const response = await fetch(address, init);
    return { status: response.status, text: await response.text() };
  } catch (error) {
    const cause = (error instanceof Error && error.cause) || error;
    const reason = codeOf(cause) ?? messageOf(cause);
    throw new NoAnswer(`No answer from ${new URL(address).origin} (${reason}). Is Perennial running there?`);
  }
}

function parseJson<Reply>(text: string): (Reply & Partial<ErrorReply>) | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function sender(method: string, url: string, token: string): Send {
  if (!/^[!-~]+$/.test(token))
    throw new Failure("The key or token holds a space or a character outside ASCII.");
  return async <Reply>(path: string, body?: unknown, headers?: Record<string, string>) => {
    const isCsv = typeof body === "string";
    const { status, text } = await request(`${url}${path}`, {
      method,
      redirect: "manual",
      headers: {
        ...headers,
        authorization: `Bearer ${token}`,
        "content-type": isCsv ? "text/csv; charset=utf-8" : "application/json",
      },
      body: isCsv ? body : JSON.stringify(body),
    });
    const reply = parseJson<Reply>(text);
    if (reply && status < 300) return reply;
    if (typeof reply?.error === "string") throw new ApiError(status, { ...reply, error: reply.error });
    throw new ApiError(status, { error: `${url} did not answer as Perennial does.` });
  };
}

/** Posts to the merchant API at `url`. */
export function poster(url: string, token: string): Send {
  return sender("POST", url, token);
}

/** Reads from the merchant API at `url`. */
export function getter(url: string, token: string): Send {
  return sender("GET", url, token);
}
