import type { Context } from "hono";
import type { Child, PropsWithChildren } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { Problem, problemOf } from "../http/problem";
import { safeHeaders } from "../http/responses/headers";
import { logError } from "../log";
import { LOGO_PATH, STYLESHEET_PATH } from "./assets";

/** What a component returns. */
export type Html = JSX.Element;

/** How a page is sent. */
export type PageOptions = {
  /** Defaults to 200. */
  status?: ContentfulStatusCode;
  /** Other origins or schemes that its forms may post to. Browsers hold the redirect after a post to this too. */
  formAction?: string[];
};

/** Answers with a page, under the safe headers. */
export async function render(c: Context, page: Html, options: PageOptions = {}): Promise<Response> {
  return c.html(`<!doctype html>${await page}`, options.status ?? 200, safeHeaders(options.formAction));
}

/** The document around any page. */
export function Page({ title, children }: PropsWithChildren<{ title: string }>): Html {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="stylesheet" href={STYLESHEET_PATH} />
        <link rel="icon" href={LOGO_PATH} />
      </head>
      <body>{children}</body>
    </html>
  );
}

/** Perennial's own name and leaf. */
export function Logo(): Html {
  return (
    <span class="brand">
      <img src={LOGO_PATH} alt="" width="26" height="26" />
      Perennial
    </span>
  );
}

/** One card in the middle of the screen, headed by the title. `brand` stands above it: a merchant's name, say. */
export function CentredPage({
  title,
  brand,
  children,
}: PropsWithChildren<{ title: string; brand?: Child }>): Html {
  return (
    <Page title={title}>
      <main class="centred stack">
        {brand && <p class="brand">{brand}</p>}
        <div class="card stack">
          <h1>{title}</h1>
          {children}
        </div>
      </main>
    </Page>
  );
}

const HEADINGS: Partial<Record<ContentfulStatusCode, string>> = {
  401: "You are not signed in",
  402: "The payment was declined",
  403: "You cannot do that",
  404: "There is no such page",
  410: "This link has expired",
  429: "Please wait a moment",
  500: "Something went wrong",
};

/** What to tell a person about an error. A fault of ours is logged, and its details stay out of the page. */
export function explain(c: Context, error: unknown): { heading: string; problem: Problem } {
  const known = problemOf(error);
  const requestId = c.get("requestId");
  if (!known) logError("page.failed", error, { requestId, method: c.req.method });
  const problem =
    known ?? new Problem(500, "internal_error", `Please try again. The reference is ${requestId}.`);
  return { heading: HEADINGS[problem.status] ?? "That did not work", problem };
}

/** Answers a `Problem`, a `Refusal` or a fault with a page. For a sub-app: `app.onError(errorPage)`. */
export function errorPage(error: unknown, c: Context): Promise<Response> {
  const { heading, problem } = explain(c, error);
  return render(
    c,
    <CentredPage title={heading}>
      <p role="alert">{problem.message}</p>
    </CentredPage>,
    { status: problem.status },
  );
}
