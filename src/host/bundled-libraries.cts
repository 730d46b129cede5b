// CommonJS, since a bundler packs what `require` names, and yet runs it only when it is called.
import type { Libraries } from "./host.js" with { "resolution-mode": "import" };

module.exports = {
  mlMatrix: () => require("ml-matrix"),
  nerdamer() {
    require("nerdamer/Calculus");
    return require("nerdamer");
  },
  unifiedLatex: () => require("@unified-latex/unified-latex-util-parse"),
} satisfies Libraries;
