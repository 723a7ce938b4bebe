/** The frames of the console and the portal. */
export const shells: string = `
.console { display: grid; grid-template-columns: 14.5rem minmax(0, 1fr); min-height: 100vh; }
.console { background: linear-gradient(to right, #10261d 14.5rem, transparent 0); }
.sidebar {
  position: sticky; top: 0; display: flex; flex-direction: column; gap: 1rem; height: 100vh; padding: 1.25rem .85rem;
  overflow-y: auto; color: #fff; background: #10261d;
}
.sidebar .brand, .sidebar .account { padding: 0 .65rem; }
.sidebar :focus-visible { outline-color: #fff; outline-offset: -2px; }
.sidebar small { color: #b5c8be; }
.sidebar button { border-color: #41594e; color: #fff; background: none; }
.sidebar button:hover { background: #1f3d30; }
.sidebar .merchant {
  display: flex; gap: .5rem; align-items: center; justify-content: space-between; padding: .55rem .65rem;
  border: 1px solid #2b4439; border-radius: 8px; font-size: .9rem;
}
.sidebar .merchant strong { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.sidebar nav { display: grid; gap: 2px; }
.sidebar nav a {
  padding: .45rem .65rem; border-radius: 7px; color: #c5d5cc; font-size: .93rem; text-decoration: none; white-space: nowrap;
}
.sidebar nav a:hover, .sidebar nav a[aria-current] { color: #fff; background: #1f3d30; }
.sidebar nav a[aria-current] { font-weight: 600; }
.sidebar .account { margin-top: auto; }
.workspace { width: 100%; max-width: 76rem; margin: 0 auto; padding: 1.1rem 2rem 4rem; }
.toolbar { margin-bottom: 1.4rem; }
.toolbar search { flex: 0 1 24rem; }
.toolbar input { width: 100%; border-color: #c9d1cc; font-size: .93rem; }
.heading { margin-bottom: .25rem; }
.heading .row:empty { display: none; }
.heading p { margin-top: .2rem; }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 22.5rem; gap: 1rem; align-items: start; }
.columns.even { grid-template-columns: repeat(2, minmax(0, 1fr)); }
.narrow { max-width: 36rem; }

.portal { max-width: 44rem; margin: 0 auto; padding: 0 1rem 3rem; }
.portal header { margin-bottom: 1.75rem; padding: 1rem 0; border-bottom: 1px solid var(--line); }
.portal h3 { color: var(--muted); font-size: .83rem; margin-bottom: .5rem; }
.portal footer { margin-top: 1.5rem; text-align: center; }

@media (max-width: 68rem) {
  .columns, .columns.even { grid-template-columns: minmax(0, 1fr); }
}
@media (max-width: 50rem) {
  .console { display: block; background: none; }
  .sidebar { position: static; flex-flow: row wrap; gap: .6rem; align-items: center; height: auto; padding: .75rem 1rem; }
  .sidebar .brand, .sidebar .account { margin: 0; padding: 0; }
  .sidebar .merchant { flex: 1 1 0; min-width: 0; justify-content: end; padding: 0; border: 0; }
  .sidebar .account small, .console:not(.reference) .sidebar .merchant strong { display: none; }
  .sidebar nav { order: 1; display: flex; flex-wrap: wrap; width: 100%; }
  .sidebar nav a { padding: .4rem .5rem; font-size: .86rem; }
  .workspace { padding: 1rem 1rem 3rem; }
  .toolbar search { flex: 1 1 100%; }
  .toolbar input { font-size: 1rem; }
  .card { padding: 1rem; }
}
`;
