import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { brotliCompress } from "node:zlib";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const manifest = readJson("package.json");
/** An installed package comes built, and has no sources. */
export const isCheckout = fs.existsSync(at("lib"));

function at(...parts) {
  return path.join(root, ...parts);
}

function readJson(file) {
  return JSON.parse(fs.readFileSync(at(file), "utf8"));
}

function filesIn(entry) {
  if (!fs.existsSync(at(entry))) return [];
  if (!fs.statSync(at(entry)).isDirectory()) return [entry];
  return fs.readdirSync(at(entry)).flatMap((name) => filesIn(`${entry}/${name}`));
}

/** By content, since a clone or a change of branch touches files without changing them. */
function fingerprint(inputs) {
  const hash = createHash("sha256");
  for (const file of [...inputs, "package-lock.json", "bin/prepare.js"].flatMap(filesIn).sort()) {
    if (!file.startsWith("lib/generated/")) hash.update(`${file}\0`).update(fs.readFileSync(at(file)));
  }
  return hash.digest("hex");
}

/** Runs a program quietly. What it printed is shown only if it fails. */
async function run(command, args, options = {}) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", NODE_ENV: "production" };
  const child = spawn(command, args, { cwd: root, env, stdio: ["ignore", "pipe", "pipe"], ...options });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => output.push(chunk));
  const stop = () => {
    child.kill();
    process.exit(143);
  };
  process.once("SIGTERM", stop);
  const [code] = await once(child, "close").finally(() => process.off("SIGTERM", stop));
  if (code === 0) return;
  await new Promise((done) => process.stderr.write(Buffer.concat(output), done));
  throw new Error("fix what is reported above, then run this again");
}

function isInstalled() {
  if (!fs.existsSync(at("node_modules/.package-lock.json"))) return false;
  const present = readJson("node_modules/.package-lock.json").packages;
  return Object.entries(readJson("package-lock.json").packages).every(
    ([name, wanted]) => name === "" || present[name]?.version === wanted.version || (wanted.optional && !present[name]),
  );
}

function install() {
  // An npm that started this script hands its own flags down through the environment.
  const flags = ["--include=dev", "--no-audit", "--no-fund", "--dry-run=false"];
  return run("npm", ["ci", ...flags], {
    shell: process.platform === "win32",
    env: { ...process.env, HERALD_PREPARING: "1" },
  });
}

async function bundleCommands() {
  const { build } = await import("esbuild");
  fs.rmSync(at("dist"), { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: ["lib/server/cli.ts"],
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
  });
}

/** Turbopack reaches unbundled packages through links with hashed names, which `npm pack` drops. This undoes that. */
function unhashExternals() {
  const links = ".next/node_modules";
  if (!fs.existsSync(at(links))) return;
  const aliases = fs
    .readdirSync(at(links))
    .flatMap((name) => (name.startsWith("@") ? fs.readdirSync(at(links, name)).map((sub) => `${name}/${sub}`) : name));
  for (const file of filesIn(".next/server").filter((name) => name.endsWith(".js"))) {
    const code = fs.readFileSync(at(file), "utf8");
    const plain = aliases.reduce((text, alias) => text.replaceAll(alias, alias.replace(/-[0-9a-f]{16}$/, "")), code);
    if (plain !== code) fs.writeFileSync(at(file), plain);
  }
  fs.rmSync(at(links), { recursive: true });
}

/** Next offers only gzip. lib/server/assets.ts serves these. */
async function compressChunks() {
  const chunks = filesIn(".next/static/chunks").filter((file) => /\.(js|css)$/.test(file));
  const compress = promisify(brotliCompress);
  await Promise.all(
    chunks.map(async (file) => fs.writeFileSync(at(`${file}.br`), await compress(fs.readFileSync(at(file))))),
  );
}

async function buildPages() {
  await run(process.execPath, [at("node_modules/next/dist/bin/next"), "build"]);
  unhashExternals();
  await compressChunks();
}

/** A step is stale when its inputs differ from those noted in its output folder. */
function built(label, output, inputs, make) {
  const stamp = at(output, ".inputs");
  return {
    label,
    isDone: () => fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === fingerprint(inputs),
    async make() {
      const before = fingerprint(inputs);
      fs.rmSync(stamp, { force: true });
      await make();
      fs.writeFileSync(stamp, before);
    },
  };
}

const schema = ["prisma/schema", "prisma.config.ts"];
const code = [...schema, "lib", "tsconfig.json"];
const pageSources = [
  ...code,
  "app",
  "components",
  "public",
  "proxy.ts",
  "instrumentation-client.ts",
  "next.config.js",
  "postcss.config.js",
];

const INSTALL = { label: "Installing packages", isSlow: true, isDone: isInstalled, make: install };
const CLIENT = built("Generating the database client", "lib/generated", schema, () =>
  run(process.execPath, [at("node_modules/prisma/build/index.js"), "generate"]),
);
const COMMANDS = built("Building the commands", "dist", code, bundleCommands);
const PAGES = { ...built("Building the pages", ".next", pageSources, buildPages), isSlow: true };

function isHeld(lock) {
  try {
    const pid = Number(fs.readFileSync(lock, "utf8"));
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Processes that start together in one checkout wait for this lock, so that only the first one builds. */
async function lockBuild() {
  const lock = path.join(tmpdir(), `herald-build-${createHash("sha256").update(root).digest("hex").slice(0, 16)}`);
  for (;;) {
    try {
      fs.writeFileSync(lock, String(process.pid), { flag: "wx" });
      return () => fs.rmSync(lock, { force: true });
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
      if (isHeld(lock)) await sleep(250);
      else fs.rmSync(lock, { force: true });
    }
  }
}

/** Installs and builds whatever is missing or stale in a checkout. Exits if that fails. */
export async function prepare({ commands = true, pages }) {
  const steps = [INSTALL, CLIENT, ...(commands ? [COMMANDS] : []), ...(pages ? [PAGES] : [])];
  if (steps.every((step) => step.isDone())) return;
  const release = await lockBuild();
  for (const step of steps) {
    if (step.isDone()) continue;
    console.error(`${step.label}${step.isSlow ? " (this can take a minute or two)" : ""}…`);
    try {
      await step.make();
    } catch (error) {
      console.error(`${step.label} failed: ${error.message.split("\n")[0].replace(/[.:]$/, "")}.`);
      release();
      process.exit(1);
    }
  }
  release();
}
