/** Colours, type, forms and the small parts that every page has. */
export const base: string = `
:root {
  color-scheme: light;
  --ink: #17221d; --muted: #58665f; --line: #e1e6e2; --edge: #8b9891; --wash: #f6f8f6; --paper: #fff;
  --brand: #176b4a; --brand-dark: #0f5238; --brand-wash: #e4f3eb;
  --bad: #b0291f; --bad-wash: #fcebe9; --warn: #81500a; --warn-wash: #fcf2da;
  --info: #205597; --info-wash: #e7f0fb;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
*, *::before, *::after { box-sizing: border-box; }
body {
  margin: 0; color: var(--ink); background: var(--wash); overflow-wrap: break-word;
  font: 15px/1.5 Inter, -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif;
}
h1, h2, h3, h4, p, ul, ol, dl, dd, pre, figure { margin: 0; }
h1 { font-size: 1.55rem; line-height: 1.25; letter-spacing: -.02em; overflow-wrap: anywhere; }
h2 { font-size: 1.05rem; letter-spacing: -.01em; }
h3, h4 { font-size: 1rem; }
a { color: var(--brand); text-underline-offset: 2px; }
:focus-visible { outline: 2px solid var(--info); outline-offset: 2px; }
code, pre { font: .86em/1.55 var(--mono); }
code { padding: .1em .35em; border-radius: 4px; background: #edf1ee; }
pre { padding: .9rem 1rem; border-radius: 8px; background: var(--wash); overflow-x: auto; }
small, .muted { color: var(--muted); }
small { font-size: .83rem; }
.text { white-space: pre-wrap; overflow-wrap: anywhere; }
.amount { font-size: 2rem; font-weight: 650; letter-spacing: -.03em; font-variant-numeric: tabular-nums; }
.unseen, .skip:not(:focus) {
  position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap;
}
.skip:focus { position: absolute; z-index: 2; margin: .5rem; padding: .5rem 1rem; background: var(--paper); }

.stack { display: grid; gap: 1rem; grid-template-columns: minmax(0, 1fr); align-content: start; }
.row { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; }
.spread { display: flex; flex-wrap: wrap; gap: .6rem 1rem; align-items: center; justify-content: space-between; }
.spread > * { min-width: 0; }
.card {
  padding: 1.25rem; border: 1px solid var(--line); border-radius: 12px; background: var(--paper);
  box-shadow: 0 1px 2px rgb(23 34 29 / .04);
}
.centred { max-width: 30rem; margin: 0 auto; padding: min(12vh, 7rem) 1rem 3rem; }
.centred > .card { padding: 1.75rem; }
.brand {
  display: flex; gap: .55rem; align-items: center; color: inherit; text-decoration: none;
  font-size: 1.1rem; font-weight: 650; letter-spacing: -.02em; overflow-wrap: anywhere;
}
.brand img { flex: none; }

label { display: grid; gap: .3rem; font-size: .9rem; font-weight: 550; grid-template-columns: minmax(0, 1fr); }
label small { font-weight: 400; }
label.choice {
  grid-template-columns: auto minmax(0, 1fr); gap: 0 .65rem; align-items: center; padding: .7rem .85rem;
  border: 1px solid var(--line); border-radius: 8px; cursor: pointer;
}
label.choice:has(:checked) { border-color: var(--brand); background: var(--brand-wash); }
label.choice small { grid-column: 2; }
fieldset { display: grid; gap: .5rem; min-width: 0; margin: 0; padding: 0; border: 0; }
legend { margin-bottom: .3rem; padding: 0; font-size: .9rem; font-weight: 550; }
input, select, textarea {
  min-width: 0; min-height: 2.4rem; padding: .4rem .65rem; border: 1px solid var(--edge); border-radius: 8px;
  color: inherit; background: var(--paper); font: inherit; font-size: 1rem; font-weight: 400;
}
input[type=radio], input[type=checkbox] { min-height: 0; margin: 0; accent-color: var(--brand); }
button, .button {
  display: inline-flex; align-items: center; justify-content: center; min-height: 2.4rem; padding: .35rem .9rem;
  border: 1px solid #c9d1cc; border-radius: 8px; color: var(--ink); background: var(--paper);
  font: inherit; font-size: .9rem; font-weight: 550; text-decoration: none; cursor: pointer;
}
button:hover, .button:hover { background: var(--wash); }
button.primary, .button.primary { border-color: var(--brand); color: #fff; background: var(--brand); }
button.primary:hover, .button.primary:hover { background: var(--brand-dark); }
button.danger, .button.danger { border-color: var(--bad); color: #fff; background: var(--bad); }
button.small, .button.small { min-height: 1.9rem; padding: .1rem .65rem; font-size: .83rem; white-space: nowrap; }

.badge {
  display: inline-block; padding: .08rem .55rem; border-radius: 1rem; color: #46534c; background: #eaeeeb;
  font-size: .78rem; font-weight: 600; letter-spacing: 0; white-space: nowrap; vertical-align: middle;
}
.notice { padding: .75rem 1rem; border-radius: 8px; color: var(--info); background: var(--info-wash); }
.badge.good, .notice.good { color: var(--brand-dark); background: var(--brand-wash); }
.badge.bad, .notice.bad { color: var(--bad); background: var(--bad-wash); }
.badge.warn, .notice.warn { color: var(--warn); background: var(--warn-wash); }
.badge.info { color: var(--info); background: var(--info-wash); }
.notice a { color: inherit; }
.facts { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: .5rem 1.25rem; font-size: .92rem; }
.facts dt { color: var(--muted); }
.facts dd { text-align: right; overflow-wrap: anywhere; }

@media (pointer: coarse) {
  button, .button, button.small, .button.small, input, select { min-height: 2.75rem; }
}
`;
