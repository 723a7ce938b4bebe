/** The API reference. */
export const reference: string = `
.reference .workspace { max-width: 60rem; padding-top: 2rem; }
.reference section { scroll-margin-top: 1rem; }
.reference h3 { margin-bottom: .4rem; font-size: .92rem; }
.reference h3 small { margin-left: .3rem; font-weight: 400; }
.route { padding: .55rem .75rem; border-radius: 8px; background: var(--wash); font: .88rem/1.6 var(--mono); overflow-wrap: anywhere; }
.contents { columns: 15rem; column-gap: 2rem; font-size: .9rem; }
.contents div { padding-bottom: 1rem; break-inside: avoid; }
.contents ul { padding: 0; list-style: none; }
.contents li { padding: .12rem 0; line-height: 1.35; }
.contents a:not(:hover) { text-decoration: none; }
.fields { padding: 0; font-size: .92rem; list-style: none; }
.fields li { padding: .4rem 0; border-top: 1px solid var(--line); }
.fields strong { margin-right: .3rem; font: 600 .85rem var(--mono); }
.fields .fields { margin-top: .4rem; padding-left: .9rem; border-left: 2px solid var(--line); }
`;
