#!/usr/bin/env node
// Runs before anything is installed, so this folder imports only Node's own modules.
import { existsSync } from "node:fs";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { isSupported } from "./node-versions.js";

if (!isSupported(process.versions.node)) {
  console.error(`Install Node 24: Herald does not run on ${process.version}. Node 20.19 and 22.12 also work.`);
  process.exit(1);
}

const { isCheckout, manifest, prepare, root } = await import("./prepare.js");
const args = process.argv.slice(2);

if (["--version", "-v", "version"].includes(args[0])) {
  console.log(manifest.version);
} else {
  const serves = ["start", "demo"].includes(args[0]) && !args.some((arg) => ["--dev", "--help", "-h"].includes(arg));
  if (isCheckout) await prepare({ pages: serves });

  // Next would read this file later anyway, and the commands must see the same settings as the pages.
  if (existsSync(path.join(root, ".env"))) process.loadEnvFile(path.join(root, ".env"));
  Object.assign(process.env, {
    HERALD_ROOT: root,
    HERALD_VERSION: manifest.version,
    NODE_ENV: args.includes("--dev") ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
  });
  // On a machine with much memory, V8 would let the heap reach four times what is in use before it collects.
  setFlagsFromString("--heap-growing-percent=40");
  const { main } = await import("../dist/cli.js");
  await main(args);
}
