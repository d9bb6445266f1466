import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { until } from "@/lib/server/demo/client";
import { freePort } from "@/lib/server/ports";
import { CONFIGS } from "../webhooks";

/** Kept between runs, as installing takes longer than measuring. */
const NODE_RED_DIR = path.join(tmpdir(), "herald-bench-node-red");

export interface Peer {
  port: number;
  stop(): Promise<unknown>;
}

/** Installs Node-RED 4.1 unless it is there, and gives its exact version. */
export function installNodeRed(): string {
  const manifest = path.join(NODE_RED_DIR, "node_modules/node-red/package.json");
  if (!existsSync(manifest)) {
    mkdirSync(NODE_RED_DIR, { recursive: true });
    const flags = ["--prefix", NODE_RED_DIR, "--no-audit", "--no-fund", "--ignore-scripts", "--loglevel=error"];
    execFileSync("npm", ["install", "node-red@4.1", ...flags], { cwd: NODE_RED_DIR, stdio: ["ignore", 2, 2] });
  }
  return (JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version;
}

/** Starts a peer in a process of its own, and checks that it refuses an unsigned request. */
export async function startPeer(name: "node-red" | "bare", databaseUrl: string, hookPath: string): Promise<Peer> {
  const port = await freePort();
  const { webhookApiKey: WEBHOOK_KEY, signatureSecret: SIGNATURE_SECRET } = CONFIGS.openprovider;
  const child = spawn(process.execPath, [path.join(import.meta.dirname, `${name}.js`)], {
    env: {
      NODE_ENV: "production",
      PORT: String(port),
      DATABASE_URL: databaseUrl,
      HOOK_PATH: hookPath,
      NODE_RED_DIR,
      WEBHOOK_KEY,
      SIGNATURE_SECRET,
    },
    stdio: ["ignore", 2, 2],
  });
  const exited = once(child, "exit");
  await until(`${name} to refuse an unsigned request`, async () => {
    if (child.exitCode !== null) throw new Error(`The peer ${name} ended.`);
    const reply = await fetch(`http://127.0.0.1:${port}${hookPath}`, { method: "POST", body: "{}" }).catch(
      () => undefined,
    );
    return reply?.status === 401;
  });
  return { port, stop: () => (child.kill(), exited) };
}
