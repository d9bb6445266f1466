// Runs a TypeScript script, on a bare clone too: node scripts/run.js [--no-build] FILE [ARGUMENTS]
// It builds the product first, unless the script needs only the source.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { prepare, root } from "../bin/prepare.js";

const build = process.argv[2] !== "--no-build";
if (!build) process.argv.splice(2, 1);
await prepare({ commands: build, pages: build });
process.chdir(root);
const [file] = process.argv.splice(2, 1);
const { register } = await import("tsx/esm/api");
register();
await import(pathToFileURL(path.resolve(file)).href);
