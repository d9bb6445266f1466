// Runs a TypeScript script that needs the built product, on a bare clone too: node scripts/run.js FILE [ARGUMENTS]
import path from "node:path";
import { pathToFileURL } from "node:url";
import { prepare, root } from "../bin/prepare.js";

await prepare({ pages: true });
process.chdir(root);
const [file] = process.argv.splice(2, 1);
const { register } = await import("tsx/esm/api");
register();
await import(pathToFileURL(path.resolve(file)).href);
