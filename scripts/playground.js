// Builds dist/playground.html: one file with the page's style, its script and its worker's.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

export async function buildPlayground() {
  const { DOCUMENT_STYLE } = await import("../dist/src/document/style.js");
  const entries = ["page/main.ts", "worker/boot.ts", "worker/main.ts", "style.css"];
  const bundles = await Promise.all(entries.map(bundle));
  const [page, boot, worker, style] = bundles.map(({ outputFiles }) => outputFiles[0].text);
  const parts = {
    policy: policyFor(page),
    icon: encodeURIComponent(readFileSync("playground/icon.svg", "utf8")),
    style: `<style>${DOCUMENT_STYLE}${style}</style>`,
    scripts: [
      `<script id="boot" type="text/plain">${boot}</script>`,
      `<script id="worker" type="text/plain">${deflateSync(worker).toString("base64")}</script>`,
      `<script>${page}</script>`,
      `<!--\n${licencesOf(bundles.map(({ metafile }) => metafile)).replace(/-(?=-)/g, "- ")}\n-->`,
    ].join("\n"),
  };
  const skeleton = readFileSync("playground/index.html", "utf8");
  writeFileSync(
    "dist/playground.html",
    skeleton.replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]),
  );
}

function bundle(entry) {
  return build({
    entryPoints: [`playground/${entry}`],
    bundle: true,
    minify: true,
    target: "es2022",
    // Without the paths of tsconfig.json, splinegen/browser is the built one that users get.
    tsconfigRaw: {},
    loader: { ".yaml": "text", ".svg": "dataurl" },
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "error",
  });
}

/** No request leaves the page, and no script runs but its own. Emitted solvers need eval. */
function policyFor(script) {
  const hash = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}
