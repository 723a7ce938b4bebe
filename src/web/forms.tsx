import type { PropsWithChildren } from "hono/jsx";
import type { z } from "zod";
import { checkPlain, readBytes } from "../http/body";
import type { RequestContext } from "../http/context";
import { fieldErrorOf, invalid, Problem } from "../http/problem";
import { randomToken } from "../secrets";
import type { Html } from "./layout";

const MAX_FORM = 100_000;

/** A form's fields, as they were sent. */
export type Fields = Record<string, string | undefined>;

type Signed = { session: { c: RequestContext; csrf: string }; action: string };

/** A form that changes something. It carries the session's token, a name for this one submission, and its page. */
export function Form({
  session,
  action,
  values = {},
  layout,
  children,
}: PropsWithChildren<Signed & { values?: Fields; layout?: "stack" | "row" }>): Html {
  const { pathname, search } = new URL(session.c.req.url);
  const hidden = { ...values, csrf: session.csrf, once: randomToken(), from: pathname + search };
  return (
    <form method="post" action={action} class={layout}>
      {Object.entries(hidden).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}

/** A form that is only a button. */
export function ActionButton({
  look,
  label,
  children,
  ...form
}: PropsWithChildren<Signed & { values?: Fields; look?: string; label?: string }>): Html {
  return (
    <Form {...form}>
      <button type="submit" class={look} aria-label={label}>
        {children}
      </button>
    </Form>
  );
}

/** Whether the browser says that another site started the request. */
export function isCrossSite(c: RequestContext): boolean {
  const site = c.req.header("sec-fetch-site");
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  const origin = c.req.header("origin");
  return origin !== undefined && origin !== new URL(c.req.url).origin;
}

/** The fields of a form that was posted from one of our own pages. */
export async function readForm(c: RequestContext): Promise<Fields> {
  if (isCrossSite(c)) throw new Problem(403, "cross_site", "The form was sent from another site");
  return Object.fromEntries(new URLSearchParams(new TextDecoder().decode(await readBytes(c, MAX_FORM))));
}

/** Checks a form's or a query's fields. One that was left blank counts as not given. */
export function parseFields<T>(schema: z.ZodType<T>, fields: Fields): T {
  checkPlain(fields);
  const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => value?.trim()));
  const result = schema.safeParse(given);
  if (!result.success) throw invalid(result.error.issues.map(fieldErrorOf));
  return result.data;
}

/** The path, if it leads to a page under `root`. Anything else gives the root, so no form can redirect away. */
export function pathUnder(root: string, path: string | undefined): string {
  const { pathname, search } = URL.parse(path ?? "", "http://localhost") ?? { pathname: "", search: "" };
  return `${pathname}/`.startsWith(`${root}/`) ? pathname + search : root;
}
