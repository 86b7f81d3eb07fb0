// Checks Python scripts with Ruff, which Debian 12 lacks and npm has. Run by scripts/lint.
// usage: node tests/web/ruff.js [--format] FILE...
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import ruff from "@astral-sh/ruff-wasm-nodejs";

const { values, positionals } = parseArgs({
  options: { format: { type: "boolean" } },
  allowPositionals: true,
});
const workspace = new ruff.Workspace(
  { "line-length": 100, "target-version": "py311", lint: { select: ["B", "E", "F", "I", "UP"] } },
  ruff.PositionEncoding.Utf16,
);

for (const file of positionals) {
  if (values.format) writeFileSync(file, workspace.format(readFileSync(file, "utf8")));
  const source = readFileSync(file, "utf8");
  const faults = workspace
    .check(source)
    .map((fault) => `${file}:${fault.start_location.row}: ${fault.code} ${fault.message}`);
  if (workspace.format(source) !== source) faults.push(`${file}: run this with --format`);
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}
