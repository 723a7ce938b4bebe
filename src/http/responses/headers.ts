/** Nothing else may go into a policy: a space or a semicolon would start another source or directive. */
const SOURCE = /^https?:(\/\/[\w.:[\]-]+)?$/;

/** The headers of every page: no script, no inline style, nothing from another host, no framing, no caching. */
export function safeHeaders(formAction: string[] = []): Record<string, string> {
  const targets = ["'self'", ...formAction.filter((source) => SOURCE.test(source))].join(" ");
  return {
    "Content-Security-Policy": `default-src 'none'; style-src 'self'; img-src 'self'; form-action ${targets}; base-uri 'none'; frame-ancestors 'none'`,
    "Cache-Control": "no-store",
    // Links hold tokens, so other sites get no referrer. With no-referrer, our own posts would lose their Origin.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "X-Robots-Tag": "noindex",
  };
}
