import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { SETTING_NAMES } from "@/lib/infra/runtime/settings";
import { sparePort } from "./ports";

const PROGRAM = fileURLToPath(new URL("../../bin/herald.js", import.meta.url));
const READY = /^Herald.* is ready/m;

type Environment = Record<string, string>;

export interface Launched {
  child: ChildProcess;
  /** Standard output and standard error so far, as one text. */
  output(): string;
  /** The exit code, or null after a signal that it did not handle. */
  exited: Promise<number | null>;
}

export interface Herald extends Launched {
  url: string;
  port: number;
  dataDir: string;
  /** As printed. Absent once the installation is set up. */
  setupUrl?: string;
  setupToken?: string;
  /** Signals the process and waits for it to end. The data stays, for a restart with the same `dataDir`. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
  /** Stops it, and any PostgreSQL that it left behind, and deletes its data folder. */
  dispose(): Promise<void>;
}

export interface StartOptions {
  /** `["start"]` by default; for example `["demo"]` or `["start", "--role", "worker"]`. */
  args?: string[];
  env?: Environment;
  port?: number;
  dataDir?: string;
  /** The `herald` of an installed copy, in place of the checkout's. */
  program?: string;
}

export function temporaryFolder(): string {
  return mkdtempSync(path.join(tmpdir(), "herald-run-"));
}

/** Runs the built product. None of the developer's own settings reach it, and it can only call this machine. */
export function launch(
  args: string[],
  env: Environment = {},
  program: string = PROGRAM,
  wrapper: string[] = [],
): Launched {
  const blank = Object.fromEntries(SETTING_NAMES.map((name) => [name, ""]));
  const [command, ...rest] = [...wrapper, process.execPath, program, ...args];
  const child = spawn(command!, rest, {
    cwd: tmpdir(),
    // Playwright sets FORCE_COLOR, and Node prints a warning where NO_COLOR is set too.
    env: {
      ...process.env,
      FORCE_COLOR: undefined,
      ...blank,
      LOOPBACK_ONLY: "true",
      ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8",
      ...env,
    },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  return { child, output: () => output, exited: once(child, "close").then(() => child.exitCode) };
}

const NAMESPACES = ["--pid", "--ipc", "--fork", "--kill-child", "--mount-proc"];

/** It takes Linux, and root. */
export function canMakeContainers(): boolean {
  return spawnSync("unshare", [...NAMESPACES, "true"]).status === 0;
}

/** Runs a command that sees the same files and network, but none of the other processes. */
export function launchInContainer(args: string[], env: Environment): Launched {
  return launch(args, env, PROGRAM, ["unshare", ...NAMESPACES]);
}

/** Runs a command to its end. */
export async function runHerald(
  args: string[],
  env: Environment = {},
): Promise<{ code: number | null; output: string }> {
  const run = launch(args, env);
  return { code: await run.exited, output: run.output() };
}

/** The pid of the embedded PostgreSQL in a data folder, if it has not been stopped. */
export function postgresPid(dataDir: string): number | undefined {
  const file = path.join(dataDir, "postgres", "postmaster.pid");
  return existsSync(file) ? Number.parseInt(readFileSync(file, "utf8")) : undefined;
}

export async function removeDataDir(dataDir: string): Promise<void> {
  const pid = postgresPid(dataDir);
  try {
    if (pid) process.kill(pid, "SIGQUIT");
    for (let tries = 0; tries < 200 && postgresPid(dataDir); tries++) await sleep(25);
  } catch {
    // It was killed, and only its pid file is left.
  }
  rmSync(dataDir, { recursive: true, force: true });
}

/** Starts Herald on a free port with its own data folder, and waits until it says that it is ready. */
export async function startHerald(options: StartOptions = {}): Promise<Herald> {
  const port = options.port ?? (await sparePort());
  const dataDir = options.dataDir ?? temporaryFolder();
  const env = { PORT: String(port), DATA_DIR: dataDir, ...options.env };
  const run = launch(options.args ?? ["start"], env, options.program);

  let ended = false;
  void run.exited.then(() => (ended = true));
  while (!READY.test(run.output())) {
    if (ended) throw new Error(`Herald ended before it was ready:\n${run.output()}`);
    await sleep(20);
  }

  function stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    run.child.kill(signal);
    return run.exited;
  }

  const [setupUrl, setupToken] = /\S+\/setup\?token=(\S+)/.exec(run.output()) ?? [];
  return {
    ...run,
    url: `http://127.0.0.1:${port}`,
    port,
    dataDir,
    setupUrl,
    setupToken: setupToken && decodeURIComponent(setupToken),
    stop,
    async dispose() {
      await stop();
      await removeDataDir(dataDir);
    },
  };
}
