import { Failure } from "./failure.mjs";

/** An error reply of the merchant API. */
export class Refusal extends Failure {
  constructor(status, { error, code, details }) {
    const listed = Array.isArray(details) ? details : [];
    const lines = listed.map(({ field, message }) => `  ${field ? `${field}: ` : ""}${message}`);
    super([`${error} (HTTP ${status})`, ...lines].join("\n"));
    this.status = status;
    this.code = code;
    this.details = listed;
  }
}

/** Gives `post(path, body, headers)` for the merchant API at `url`. An object goes as JSON and a string as CSV. */
export function poster(url, token) {
  return sender("POST", url, token);
}

/** Gives `get(path)` for the same API. */
export function getter(url, token) {
  return sender("GET", url, token);
}

function sender(method, url, token) {
  if (!/^[!-~]+$/.test(token))
    throw new Failure("The key or token holds a space or a character outside ASCII.");
  return async (path, body, headers) => {
    const isCsv = typeof body === "string";
    const { status, text } = await send(`${url}${path}`, {
      method,
      redirect: "manual",
      headers: {
        ...headers,
        authorization: `Bearer ${token}`,
        "content-type": isCsv ? "text/csv; charset=utf-8" : "application/json",
      },
      body: isCsv ? body : JSON.stringify(body),
    });
    const reply = parseJson(text);
    if (reply && status < 300) return reply;
    throw new Refusal(
      status,
      typeof reply?.error === "string" ? reply : { error: `${url} did not answer as Perennial does.` },
    );
  };
}

async function send(address, request) {
  try {
    const response = await fetch(address, request);
    return { status: response.status, text: await response.text() };
  } catch (error) {
    const reason = error.cause?.code ?? error.cause?.message ?? error.message;
    throw new Failure(`No answer from ${new URL(address).origin} (${reason}). Is Perennial running there?`);
  }
}

function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
