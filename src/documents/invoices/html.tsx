import { raw } from "hono/html";
import type { JSX } from "hono/jsx/jsx-runtime";
import { PALETTE, TONES } from "./palette";
import type { DocumentView } from "./view";

const { ink, muted, line, wash, brand } = PALETTE;

/** Part of the page itself, so that a saved or mailed copy looks the same. */
export const STYLES: string = `
* { box-sizing: border-box; margin: 0; }
body {
  padding: clamp(0rem, 6vw - 1.5rem, 3rem); color: ${ink}; background: ${wash}; overflow-wrap: anywhere;
  font: 14px/1.5 Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif;
}
main {
  display: grid; grid-template-columns: minmax(0, 1fr); gap: 2rem; max-width: 50rem; margin: auto;
  padding: clamp(1.25rem, 6vw, 3.5rem); border-top: 6px solid ${brand}; background: #fff;
  box-shadow: 0 1px 3px rgb(23 34 29 / .12);
}
header, .headline { display: flex; flex-wrap: wrap; gap: .5rem 2rem; align-items: baseline; justify-content: space-between; }
h1 { font-size: 1.9rem; font-weight: 600; letter-spacing: -.02em; }
header p { color: ${brand}; font-size: 1.15rem; font-weight: 600; }
h2, dt, thead th { color: ${muted}; font-size: .8rem; font-weight: 400; }
dl { display: flex; flex-wrap: wrap; gap: .75rem 2.5rem; }
dd, strong { font-weight: 600; }
.parties { display: grid; grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr)); gap: 1.5rem; }
.headline { align-items: center; padding: 1rem 1.25rem; border-radius: 8px; background: ${wash}; }
.headline strong { font-size: 1.2rem; }
.status { padding: .15rem .75rem; border-radius: 1rem; font-size: .8rem; font-weight: 600; }
${Object.entries(TONES)
  .map(([name, tone]) => `.${name} { color: ${tone.ink}; background: ${tone.wash}; }`)
  .join("\n")}
table { width: 100%; border-collapse: collapse; }
tr { break-inside: avoid; }
th, td { padding: .65rem 0; font-weight: 400; text-align: left; vertical-align: top; }
tr > :last-child { padding-left: 1.5rem; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.lines th { border-bottom: 1px solid ${ink}; }
.lines td { border-bottom: 1px solid ${line}; }
small { display: block; color: ${muted}; font-size: .8rem; }
.totals { max-width: 26rem; margin: .75rem 0 0 auto; break-inside: avoid; }
.totals tr > * { padding-block: .3rem; }
.totals .sum > * { border-top: 1px solid ${line}; font-weight: 600; }
.aside, footer { color: ${muted}; font-size: .8rem; }
footer { white-space: pre-line; }
@page { margin: 18mm; }
@media print { body, main { padding: 0; border: 0; background: none; box-shadow: none; } }
`;

function Party({ label, name, details }: DocumentView["parties"][number]): JSX.Element {
  return (
    <section>
      <h2>{label}</h2>
      <strong>
        <bdi>{name}</bdi>
      </strong>
      {details.map((detail) => (
        <p>{detail}</p>
      ))}
    </section>
  );
}

function Figures({ lines, totals }: DocumentView): JSX.Element {
  return (
    <div>
      <table class="lines">
        <thead>
          <tr>
            <th scope="col">Description</th>
            <th scope="col">Amount</th>
          </tr>
        </thead>
        <tbody>
          {lines.map(({ description, note, amount }) => (
            <tr>
              <td>
                {description}
                <small>{note}</small>
              </td>
              <td>{amount}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <table class="totals">
        {totals.map(({ label, amount, kind }) => (
          <tr class={kind}>
            <th scope="row">{label}</th>
            <td>{amount}</td>
          </tr>
        ))}
      </table>
    </div>
  );
}

/** The document as one HTML page that needs no other file. */
export async function htmlOf(view: DocumentView): Promise<string> {
  const { title, issuer, facts, parties, headline, status, footer } = view;
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · ${issuer}`}</title>
        <style>{raw(STYLES)}</style>
      </head>
      <body>
        <main>
          <header>
            <h1>{title}</h1>
            <p>{issuer}</p>
          </header>
          <dl>
            {facts.map(({ label, value }) => (
              <div>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
          <div class="parties">{parties.map(Party)}</div>
          <p class="headline">
            <strong>{headline}</strong>
            {status && <span class={`status ${status.tone}`}>{status.label}</span>}
          </p>
          <Figures {...view} />
          {footer && <footer>{footer}</footer>}
        </main>
      </body>
    </html>
  );
  return `<!doctype html>${await page}`;
}
