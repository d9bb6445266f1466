// Runs Vitest with the given arguments, on a bare clone too. Its tests need the database client, but no build.
import { prepare } from "../bin/prepare.js";

await prepare({ commands: false, pages: false });
await import("../node_modules/vitest/vitest.mjs");
