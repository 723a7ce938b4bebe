/** Tables, lists and the timeline. */
export const records: string = `
table { width: 100%; border-collapse: collapse; font-size: .92rem; }
.table { position: relative; margin: -.5rem -.6rem; overflow-x: auto; }
.table th, .table td { padding: .6rem; text-align: left; }
.table th { color: var(--muted); font-size: .8rem; font-weight: 550; white-space: nowrap; }
.table td { border-top: 1px solid var(--line); }
.table tbody tr:hover { background: #fafbfa; }
.table a, .timeline p a { font-weight: 550; text-decoration: none; }
.table a:hover:not(.button), .timeline p a:hover { text-decoration: underline; }
.table small, .lines small, .items small, .folds small { display: block; }
.table .number, .table .actions, .lines .number { text-align: right; }
.number, .actions, .whole { white-space: nowrap; font-variant-numeric: tabular-nums; }
.empty { padding: 1.25rem; color: var(--muted); text-align: center; }

.lines th, .lines td { padding: .45rem 0; border-top: 1px solid var(--line); vertical-align: top; }
.lines th { padding-right: 1rem; font-weight: 400; text-align: left; overflow-wrap: anywhere; }
.lines .total > * { font-weight: 650; }
.items { padding: 0; list-style: none; }
.items li + li { margin-top: .7rem; padding-top: .7rem; border-top: 1px solid var(--line); }
.items + .facts { padding-top: 1rem; border-top: 1px solid var(--line); }

.tabs { display: flex; flex-wrap: wrap; gap: .25rem; }
.tabs a { padding: .3rem .8rem; border-radius: 1rem; color: var(--muted); font-size: .88rem; font-weight: 550; text-decoration: none; }
.tabs a:hover { color: var(--ink); background: #eaeeeb; }
.tabs a[aria-current] { color: #fff; background: var(--ink); }

summary { cursor: pointer; }
.next { padding: .7rem 1rem; border-radius: 8px; background: var(--wash); }
.next .lines { margin-top: .7rem; }
.folds { margin: -.6rem 0; }
.folds details + details { border-top: 1px solid var(--line); }
.folds summary { padding: .6rem 0; }
.folds strong { font-weight: 550; }
.folds small { margin-left: 1rem; }
.email-body { margin-bottom: 1rem; padding: 1rem 1.25rem; border-radius: 8px; background: var(--wash); }

.timeline { padding: 0; list-style: none; font-size: .94rem; }
.timeline li {
  position: relative; display: flex; gap: 1rem; align-items: start; justify-content: space-between;
  padding: 0 0 1rem 1.6rem;
}
.timeline li > div { min-width: 0; }
.timeline li:last-child { padding-bottom: 0; }
.timeline li::before, .timeline li:not(:last-child)::after { content: ""; position: absolute; }
.timeline li::before { top: .42rem; left: 0; width: 10px; height: 10px; border-radius: 50%; background: #b3bdb7; }
.timeline li:not(:last-child)::after { top: 1.35rem; bottom: -.1rem; left: 4px; width: 2px; background: var(--line); }
.timeline li.good::before { background: #2f9e6e; }
.timeline li.bad::before { background: #d4483b; }
.timeline li.warn::before { background: #e5a33b; }
.timeline li.info::before { background: #4a85cf; }

@media (min-width: 50.01rem) {
  .table .compact { display: none; }
}
@media (max-width: 50rem) {
  .extra { display: none; }
  .table { margin: -.5rem -.35rem; }
  .table th, .table td { padding: .6rem .35rem; }
}
`;
