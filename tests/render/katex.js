// Reads [formula, display] pairs as JSON, and prints those that KaTeX refuses in strict mode.
const katex = require(process.argv[2]);
const failures = [];
console.warn = (message) => failures.push(message);
for (const [formula, displayMode] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  try {
    katex.renderToString(formula, { displayMode, strict: "error", throwOnError: true });
  } catch (error) {
    failures.push(error.message);
  }
}
console.log(JSON.stringify(failures));
