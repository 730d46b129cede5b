/**
 * The look of what `asHtml` gives, inside an element of the class "document". A page that restricts
 * its content must allow inline styles, and fonts from data: addresses.
 */
export const DOCUMENT_STYLE = `
:root {
  color-scheme: light dark;
  --ink: #1c1c1c; --paper: #fff; --faint: #555; --rule: #ddd; --stripe: #f6f6f6;
  --good: #006d50; --doubtful: #8a6100; --bad: #b34700;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --ink: #e4e4e4; --paper: #16181b; --faint: #a8adb3; --rule: #3a3f45; --stripe: #1f2226;
    --good: #5fd3a8; --doubtful: #e6b84f; --bad: #ff9a5c;
  }
}
.document h2 { font-size: 1.1rem; margin-top: 2rem; border-bottom: 1px solid var(--rule); }
.document h3 { font-size: 0.95rem; margin: 1.5rem 0 0.3rem; }
.document math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; font-size: 1.1em; margin: 0.35rem 0; justify-content: flex-start; width: fit-content; }
.document .formula { display: flex; gap: 1rem; align-items: center; overflow-x: auto; padding: 0.15rem 0 0.15rem 1rem; }
.document .label { color: var(--faint); font-size: 0.9rem; white-space: nowrap; }
.document .lines { white-space: pre-wrap; font-family: ui-monospace, monospace; font-size: 0.85rem; }
.document .table { overflow-x: auto; }
.document table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
.document :is(th, td) { padding: 0.1rem 0.7rem; text-align: left; }
.document th { border-bottom: 1px solid var(--faint); }
.document tr:nth-child(even) { background: var(--stripe); }
.document .good { color: var(--good); }
.document .doubtful { color: var(--doubtful); }
.document .bad { color: var(--bad); font-weight: 600; }
.document figure { margin: 1.5rem 0; }
.document figcaption { color: var(--faint); font-size: 0.9rem; }
.document .key { white-space: nowrap; margin-left: 0.6rem; }
.document .key i { display: inline-block; width: 0.7rem; height: 0.7rem; margin-right: 0.3rem; border-radius: 50%; }
`;
