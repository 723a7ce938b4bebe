import type { RequestContext } from "./context";
import { Problem } from "./problem";

/** The largest body that a route takes unless it says otherwise. */
export const MAX_BODY: number = 1_000_000;

const MAX_DEPTH = 32;

/** Reads the body, and stops as soon as it is known to be over the limit. */
export async function readBytes(c: RequestContext, limit: number = MAX_BODY): Promise<Uint8Array> {
  const tooLarge = (): Problem =>
    new Problem(413, "body_too_large", `The request body is over the limit of ${limit / 1e6} MB`);
  if (Number(c.req.header("content-length")) > limit) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of c.req.raw.body ?? []) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return chunks.length === 1 && chunks[0] ? chunks[0] : new Blob(chunks).bytes();
}

/** Refuses data that is nested too deeply, or that holds text which SQLite would cut short or garble. */
export function checkPlain(value: unknown, path: string[] = []): void {
  if (typeof value === "string" && (value.includes("\0") || !value.isWellFormed())) {
    const message = "must not hold a NUL or half a surrogate pair";
    throw new Problem(400, "invalid_request", `${path.join(".")}: ${message}`, [
      { field: path.join("."), message },
    ]);
  }
  if (typeof value !== "object" || value === null) return;
  if (path.length >= MAX_DEPTH)
    throw new Problem(400, "malformed_body", `The request body is nested more than ${MAX_DEPTH} deep`);
  for (const [key, entry] of Object.entries(value)) {
    path.push(key);
    checkPlain(key, path);
    checkPlain(entry, path);
    path.pop();
  }
}

function malformed(): Problem {
  return new Problem(400, "malformed_body", "The request body is not valid JSON");
}

/** The body as JSON text, whatever its content type says. An empty one is an empty object. */
export function jsonText(bytes: Uint8Array): string {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
    return text.trim() === "" ? "{}" : text;
  } catch {
    throw malformed();
  }
}

/** Parses JSON text, or refuses the request. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw malformed();
  }
}
