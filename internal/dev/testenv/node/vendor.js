// Rewrites the folder named by the argument with the browser libraries' pinned builds.
//
// The folder is flat because Go leaves the subfolders of any "vendor" out of a
// module's archive, and `go install` would then build a program without them.
const fs = require("node:fs");
const path = require("node:path");

/**
 * @typedef {object} Library
 * @property {string} name What its files are called in the folder.
 * @property {string} pkg Its npm package.
 * @property {string} js Its ES module, within the package.
 * @property {string} [css] Its style sheet, within the package.
 */

/** @type {Library[]} */
const libraries = [
  { name: "dagre", pkg: "@dagrejs/dagre", js: "dist/dagre.esm.js" },
  { name: "htmx", pkg: "htmx.org", js: "dist/htmx.esm.min.js" },
  { name: "sortable", pkg: "sortablejs", js: "modular/sortable.esm.js" },
  { name: "uplot", pkg: "uplot", js: "dist/uPlot.esm.js", css: "dist/uPlot.min.css" },
];

const target = process.argv[2];
if (!target || path.basename(target) !== "vendor") {
  throw new Error("usage: node vendor.js PATH/vendor");
}
fs.rmSync(target, { recursive: true, force: true });
fs.mkdirSync(target, { recursive: true });

for (const { name, pkg, js, css } of libraries) {
  /** @param {string} file */
  const read = (file) => fs.readFileSync(path.join(__dirname, "node_modules", pkg, file), "utf8");
  /** @type {(suffix: string, content: string) => void} */
  const write = (suffix, content) => fs.writeFileSync(path.join(target, name + suffix), content);

  write(".js", read(js));
  if (css) write(".css", read(css));
  write(".LICENSE.txt", `${pkg} ${JSON.parse(read("package.json")).version}\n\n${read("LICENSE")}`);
  // With this beside it, tsc reads the package's types instead of checking its code.
  write(".d.ts", `export { default } from "${pkg}";\n`);
}
