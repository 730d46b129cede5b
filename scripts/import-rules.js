// For dependency-cruiser, which `npm run lint` runs: the rules that take more than one file to see.
export default {
  forbidden: [
    {
      name: "no-cycle",
      comment: "Not even through types. Move what both files need into a third.",
      severity: "error",
      from: {},
      to: { circular: true },
    },
    {
      name: "core-without-node",
      comment: "splinegen/browser must not reach Node. Ask #host instead.",
      severity: "error",
      from: { path: "^src/browser\\.ts$" },
      to: {
        path: "^[a-z_:]+$|^node_modules/(ts-morph|tinypool)/",
        reachable: true,
      },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: "^(node_modules|dist)/",
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
};
