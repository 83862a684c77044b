/** The rows of docs/architecture.md, from the top. A folder imports only from rows below its own. */
const ROWS = [
  ["src/app/bridge", "src/app/web"],
  ["src/app/cli"],
  ["src/app/runs"],
  ["src/app/commands"],
  ["verification"],
  ["src/io"],
  ["src/physics/inference", "src/physics/oscillations", "src/physics/collapse"],
  ["src/physics/rotating", "src/physics/initial-data", "src/physics/evolution"],
  ["src/physics/stars", "src/physics/spacetime"],
  ["src/physics/eos"],
  ["src/numerics"],
  ["src/core"],
];

/** A dip in a table is judged by the stars that it gives. */
const JUDGED_BY_STARS = "^src/physics/eos/dips\\.ts$";

const rule = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    rule("no-cycles", {}, { circular: true }),
    rule("app-uses-indexes", { path: "^src/app/" }, { path: "^(src/(?!app/)|verification/)", pathNot: "/index\\.ts$" }),
    rule(
      "node-only-where-files-are",
      { pathNot: "^src/(app/(cli|bridge|runs)|io/(disk|node))/" },
      { dependencyTypes: ["core"] },
    ),
    rule("web-without-node", { path: "^src/app/web/" }, { path: "^src/(app/(cli|runs)|io/(disk|node))/" }),
    ...ROWS.flatMap((row, i) =>
      row.map((folder) => {
        const above = ROWS.slice(0, i + 1).flat();
        const forbidden = above.filter((other) => other !== folder).join("|");
        return rule(
          `layers:${folder}`,
          { path: `^${folder}/`, pathNot: JUDGED_BY_STARS },
          { path: `^(${forbidden})/` },
        );
      }),
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
