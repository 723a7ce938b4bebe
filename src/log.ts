type Fields = Record<string, unknown>;

/** The innermost error's message. Drizzle's own wrapper quotes the query's parameters, which may be secret. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause === undefined ? error.message : messageOf(error.cause);
}

/** Writes one structured line. */
export function log(event: string, fields: Fields): void {
  console.log(JSON.stringify({ level: "info", event, ...fields }));
}

/** Writes one structured line about something that will go wrong if nobody acts. */
export function logWarning(event: string, message: string, fields: Fields): void {
  console.warn(JSON.stringify({ level: "warn", event, ...fields, message }));
}

/** Writes one structured line about something that went wrong. */
export function logError(event: string, error: unknown, fields: Fields): void {
  const frames =
    error instanceof Error ? error.stack?.split("\n").filter((line) => /^\s+at /.test(line)) : [];
  const stack = frames?.slice(0, 8).map((line) => line.trim());
  console.error(JSON.stringify({ level: "error", event, ...fields, error: messageOf(error), stack }));
}
