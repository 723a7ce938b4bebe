import type { Child, PropsWithChildren } from "hono/jsx";
import type { Preview } from "../billing/forecast";
import type { Amounts } from "../billing/model/invoice";
import { formatDate } from "../i18n/dates";
import { formatAmount } from "../i18n/numbers";
import type { Html } from "./layout";
import type { Flash, Session } from "./site";
import { words } from "./wording";

const TONES: Record<string, string[]> = {
  good: ["active", "paid", "succeeded"],
  bad: ["past_due", "failed", "uncollectible"],
  warn: ["open", "paused", "unknown"],
  info: ["trialing", "pending", "processing"],
};

/** The colour that goes with a status. */
export function toneOf(status: string): string {
  return Object.keys(TONES).find((tone) => TONES[tone]?.includes(status)) ?? "plain";
}

/** Any record's status. */
export function Badge({ status }: { status: string }): Html {
  return <span class={`badge ${toneOf(status)}`}>{words(status)}</span>;
}

/** The first things in a page's main part: what the last action said, then the screen. */
export function Main({ flash, children }: PropsWithChildren<{ flash: Flash | null }>): Html {
  return (
    <main id="main" class="stack">
      {flash && (
        <p class={`notice ${flash.tone}`} role={flash.tone === "good" ? "status" : "alert"}>
          {flash.text}
        </p>
      )}
      {children}
    </main>
  );
}

/** A page's title, with a line under it and its actions beside it. */
export function Heading({
  title,
  status,
  note,
  children,
}: PropsWithChildren<{ title: string; status?: string; note?: Child }>): Html {
  return (
    <div class="spread heading">
      <div>
        <div class="row">
          <h1>{title}</h1>
          {status && <Badge status={status} />}
        </div>
        {note && <p class="muted">{note}</p>}
      </div>
      <div class="row">{children}</div>
    </div>
  );
}

/** A titled card. */
export function Card({ title, aside, children }: PropsWithChildren<{ title?: string; aside?: Child }>): Html {
  return (
    <section class="card stack">
      {title && (
        <div class="spread">
          <h2>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}

/** Names and values. Those without a value are left out. */
export function Facts({ of }: { of: Record<string, Child> }): Html {
  const known = Object.entries(of).filter(([, value]) => value);
  return <dl class="facts">{known.flatMap(([name, value]) => [<dt>{name}</dt>, <dd>{value}</dd>])}</dl>;
}

/** A column. `number` is set to the right, `extra` gives way on a phone, and `actions` has no visible head. */
export type Column<T> = { head: string; cell(row: T): Child; kind?: string };

/** Rows under columns, or the `empty` sentence. A column may be false, for one that is not to be shown. */
export function Table<T>(props: { rows: T[]; columns: (Column<NoInfer<T>> | false)[]; empty: string }): Html {
  if (props.rows.length === 0) return <p class="empty">{props.empty}</p>;
  const columns = props.columns.filter((column) => column !== false);
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {columns.map(({ head, kind }) => (
              <th scope="col" class={kind}>
                {kind === "actions" ? <span class="unseen">{head}</span> : head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {props.rows.map((row) => (
            <tr>
              {columns.map(({ cell, kind }) => (
                <td class={kind}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Links to the next page of the list that is being shown, and back to its first. */
export function Pager({ session, next }: { session: Session; next: number | string | null }): Html | null {
  const url = new URL(session.c.req.url);
  const onFirst = !url.searchParams.has("cursor");
  if (onFirst && next === null) return null;
  url.searchParams.delete("cursor");
  const first = url.pathname + url.search;
  url.searchParams.set("cursor", String(next));
  return (
    <nav class="row" aria-label="Pages">
      {!onFirst && (
        <a class="button small" href={first}>
          Newest
        </a>
      )}
      {next !== null && (
        <a class="button small" href={url.pathname + url.search} rel="next">
          Older
        </a>
      )}
    </nav>
  );
}

/** One of several options in a form. */
export function Choice({
  hint,
  children,
  ...input
}: PropsWithChildren<{ name: string; value: string; checked?: boolean; hint: string }>): Html {
  return (
    <label class="choice">
      <input type="radio" {...input} />
      {children}
      <small>{hint}</small>
    </label>
  );
}

type Bill = Amounts & { currency: string; balanceAppliedCents?: number; carriedInCents?: number | null };

/** An invoice's or a credit note's lines, down to its total. */
export function Lines({ of }: { of: Bill }): Html {
  const { lines, taxes, currency, discountCents, totalCents, balanceAppliedCents = 0 } = of;
  const line = (label: Child, cents: number, look?: string): Html => (
    <tr class={look}>
      <th scope="row">{label}</th>
      <td class="number">{formatAmount(cents, currency)}</td>
    </tr>
  );
  return (
    <table class="lines">
      <tbody>
        {lines.map(({ description, amountCents, periodStart, periodEnd }) =>
          line(
            [
              description,
              periodEnd > periodStart && (
                <small>{`${formatDate(periodStart)} to ${formatDate(periodEnd)}`}</small>
              ),
            ],
            amountCents,
          ),
        )}
        {discountCents !== 0 && line("Discount", -discountCents)}
        {taxes.map(({ name, percent, included, taxCents }) =>
          line(`${name} ${percent}%${included ? ", included" : ""}`, taxCents),
        )}
        {line("Total", totalCents, "total")}
        {of.carriedInCents ? line("Brought forward", of.carriedInCents) : null}
        {balanceAppliedCents > 0 && line("Paid from credit", -balanceAppliedCents)}
      </tbody>
    </table>
  );
}

/** What a change would issue, before anyone has agreed to it. */
export function PreviewOf({ preview: { invoice, creditNotes } }: { preview: Preview }): Html {
  return (
    <>
      {invoice && (
        <>
          <p>
            <strong>{formatAmount(invoice.amountDueCents, invoice.currency)}</strong> will be due on{" "}
            {formatDate(invoice.issuedAt)}.
          </p>
          <Lines of={invoice} />
        </>
      )}
      {creditNotes.map((note) => (
        <>
          <p>
            <strong>{formatAmount(note.totalCents, note.currency)}</strong> will be credited.
          </p>
          <Lines of={note} />
        </>
      ))}
      {!invoice && creditNotes.length === 0 && <p>Nothing is charged or credited for this change.</p>}
    </>
  );
}
