import { MATH_FONT } from "./math-font.js";

/** In pixels. Up to this width, a screen gets the layout for phones. */
export const NARROW_SCREEN = 560;

/**
 * The look of what `asHtml` gives, inside an element of the class "document". A page that restricts
 * its content must allow inline styles, and fonts from data: addresses.
 */
export const DOCUMENT_STYLE = `
/* STIX Two Math, © The STIX Fonts Project Authors, under the SIL Open Font License 1.1. */
@font-face { font-family: "Splinegen Math"; src: url(data:font/woff2;base64,${MATH_FONT}) format("woff2"); }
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
  .document figure svg { filter: brightness(1.2); }
}
.document { overflow-wrap: break-word; }
.document h2 { font-size: 1.1rem; margin-top: 2rem; border-bottom: 1px solid var(--rule); }
.document h3 { font-size: 0.95rem; margin: 1.5rem 0 0.3rem; }
.document .good { color: var(--good); }
.document .doubtful { color: var(--doubtful); }
.document .bad { color: var(--bad); font-weight: 600; }
.document .label { color: var(--faint); font-size: 0.9rem; }
.document .lines { white-space: pre-wrap; font-family: ui-monospace, monospace; font-size: 0.85rem; }
.document .whole { white-space: nowrap; }

.document .formula { display: flex; column-gap: 1rem; align-items: baseline; padding-left: 1rem; }
.document .formula > .label { flex: none; max-width: 100%; }
.document .formula > div { flex: 1; min-width: 0; overflow: auto hidden; padding: 0.2rem 0; }
.document .formula > div, .document .formula > div > span { display: flex; flex-wrap: wrap; align-items: baseline; }
.document math { flex: none; font-family: "Splinegen Math", "STIX Two Math", math; font-size: 1.15em; margin: 0.25rem 0; }
/* The font's prime is raised and small already, and MathML makes a superscript of it once more. */
.document .tml-prime { math-depth: 0; transform: translateY(0.34em); margin-top: -0.25em; }
/* Temml's italic corrections. */
.document .tml-sml-pad { padding-left: 0.05em; }
.document .tml-med-pad { padding-left: 0.1em; }
.document .tml-lrg-pad { padding-left: 0.15em; }
.document .tml-left { text-align: left; justify-items: start; }
.document .tml-right { text-align: right; justify-items: end; }

/* A shadow at the right shows that there is more, as a cut-off exponent would mislead. At the end, paper covers it. */
.document .table {
  overflow-x: auto;
  background:
    linear-gradient(var(--paper), var(--paper)) right / 1rem 100% no-repeat local,
    linear-gradient(to right, transparent, var(--faint)) right / 0.7rem 100% no-repeat;
}
.document table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
.document :is(th, td) { padding: 0.1rem 0.7rem; text-align: left; vertical-align: baseline; white-space: nowrap; }
.document th { border-bottom: 1px solid var(--faint); }
.document td.prose { white-space: normal; min-width: 12rem; }
.document tr:nth-child(even) { background: #8881; }

.document figure { margin: 1.5rem 0; }
.document figure > div { overflow-x: auto; }
.document figure .plot > svg + svg { display: none; }
.document figcaption { color: var(--faint); font-size: 0.9rem; }
.document .key { display: inline-block; margin-left: 0.6rem; }
.document .key > svg { margin-right: 0.3rem; }

@media (max-width: ${NARROW_SCREEN}px) {
  .document .formula { flex-wrap: wrap; padding-left: 0; }
  .document .formula > div { flex: 1 1 auto; }
  .document math { font-size: 1.05em; }
  .document table { font-size: 0.8rem; }
  .document :is(th, td) { padding-inline: 0.4rem; }
  .document figure .plot > svg { display: none; }
  .document figure .plot > svg:last-child { display: block; }
}
`;
