/** The overview's figures and charts. */
export const charts: string = `
.figures { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 1rem; }
.figure { padding: 1rem 1.25rem; }
.figure dt { font-size: .88rem; font-weight: 550; }
.figure .amount { font-size: clamp(1.25rem, 2.1vw, 1.75rem); overflow-wrap: anywhere; }

.chart { width: calc(100% - 2.75rem); height: 9.5rem; margin: .5rem 0 1.75rem 2.75rem; overflow: visible; }
.chart.tall { height: 13rem; }
.chart svg { overflow: visible; }
.chart text { fill: var(--muted); font-size: 12px; }
.chart line { stroke: #edf0ed; }
.chart line.zero { stroke: #b3bdb7; }
.chart polygon { fill: #2f9e6e; fill-opacity: .12; }
.chart polyline { fill: none; stroke: var(--brand); stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.chart circle { fill: var(--brand); stroke: #fff; stroke-width: 2; }
.chart rect { fill: var(--movement); stroke: #fff; stroke-width: .5; }
.new { --movement: #176b4a; }
.expansion { --movement: #6cc79c; }
.reactivation { --movement: #4a85cf; }
.contraction { --movement: #e5a33b; }
.churn { --movement: #d4483b; }
.legend { display: flex; flex-wrap: wrap; gap: .2rem 1rem; padding: 0; color: var(--muted); font-size: .83rem; list-style: none; }
.legend li::before {
  content: ""; display: inline-block; width: .6rem; height: .6rem; margin-right: .35rem; border-radius: 2px;
  background: var(--movement);
}

@media (max-width: 68rem) {
  .figures { grid-template-columns: repeat(2, minmax(0, 1fr)); }
}
`;
