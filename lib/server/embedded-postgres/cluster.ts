import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { totalmem } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { errorCode } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { draftPath, unusableFolder } from "../files";
import { tryLockFile } from "./file-lock";
import { postgresVersion, runProgram } from "./programs";
import { serverHasFile, setPasswordStatement } from "./server.sql";

export const SUPERUSER = "herald";
const MEGABYTE = 2 ** 20;

function serverOptions(port: number, durable: boolean): string[] {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE;
  const options = {
    port,
    listen_addresses: "127.0.0.1",
    unix_socket_directories: "",
    fsync: durable ? "on" : "off",
    shared_buffers: `${Math.round(Math.min(Math.max(memory / 8, 64), durable ? 1024 : 128))}MB`,
    effective_cache_size: `${Math.round(memory / 2)}MB`,
    work_mem: "16MB",
    max_wal_size: "2GB",
    random_page_cost: 1.1,
    jit: "off",
    timezone: "UTC",
    // Statements and their details can hold users' data.
    log_min_error_statement: "panic",
    log_error_verbosity: "terse",
    log_checkpoints: "off",
  };
  return Object.entries(options).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
}

/** A pid from a file may belong to a zombie, to another program, or to the PostgreSQL of another folder. */
function isServerOf(directory: string, pid: number): boolean {
  try {
    if (process.platform !== "linux") return process.kill(pid, 0);
    if (!/^\d+ \(postgres\) [^Z]/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"))) return false;
    const [theirs, ours] = [fs.statSync(`/proc/${pid}/cwd`), fs.statSync(directory)];
    return theirs.dev === ours.dev && theirs.ino === ours.ino;
  } catch (error) {
    // In a container, even root may not look at another user's process.
    return errorCode(error) === "EPERM" || errorCode(error) === "EACCES";
  }
}

/** The embedded PostgreSQL's files and its server process. */
export class Cluster {
  private readonly directory: string;
  private readonly logFile: string;
  private readonly pidFile: string;
  private readonly lockFile: string;

  /** A cluster that is not `durable` skips fsync. Only tests use one. */
  constructor(
    readonly folder: string,
    private readonly durable: boolean,
  ) {
    this.directory = path.join(folder, "postgres");
    this.logFile = path.join(folder, "postgres.log");
    this.pidFile = path.join(this.directory, "postmaster.pid");
    this.lockFile = path.join(folder, "postgres.lock");
  }

  exists(): boolean {
    return fs.existsSync(path.join(this.directory, "PG_VERSION"));
  }

  /** Works in a draft folder, so that an interrupted first start leaves no half-made cluster. */
  async create(password: string): Promise<void> {
    const draft = fs.mkdtempSync(`${this.directory}-draft-`);
    const locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
    const options = [...locale, `--username=${SUPERUSER}`, "--auth=reject", ...(this.durable ? [] : ["--no-sync"])];
    try {
      await this.finished(runProgram("initdb", draft, options, this.logFile));
      fs.writeFileSync(path.join(draft, "pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n", { flush: true });
      // Single-user mode reads the password from a pipe, so it is in no file or argument that others could read.
      const single = runProgram("postgres", draft, ["--single", "postgres"], this.logFile);
      single.stdin?.on("error", () => undefined).end(setPasswordStatement(SUPERUSER, password));
      await this.finished(single);
      if (!this.exists()) fs.renameSync(draft, this.directory);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  /** The port in the pid file. That file may be stale, or copied from another folder. */
  notedPort(): number | undefined {
    return Number(this.pidLines()[3]) || undefined;
  }

  /** Whether a server that Herald started has any process left, in this container or another. */
  isLocked(): boolean {
    const lock = tryLockFile(this.lockFile);
    if (lock !== undefined) fs.closeSync(lock);
    return lock === undefined;
  }

  /** Also counts a server that holds no lock, because release 0.1.0 or a person started it. */
  mayBeRunning(): boolean {
    return this.isLocked() || this.localPid() !== undefined;
  }

  /** Tells this folder's server from that of a copy, which has the same password: only one of them sees a new file. */
  async isServedBy(client: pg.ClientBase): Promise<boolean> {
    const probe = draftPath(path.join(this.directory, "probe"));
    fs.writeFileSync(probe, "");
    return serverHasFile(client, path.basename(probe)).finally(() => fs.rmSync(probe, { force: true }));
  }

  /** Starts the server unless its lock is held, without waiting until it takes connections. */
  launch(port: number): ChildProcess | undefined {
    this.checkVersion();
    const lock = tryLockFile(this.lockFile);
    if (lock === undefined) return undefined;
    try {
      // PostgreSQL refuses a folder that others can read, as a copy or a mounted volume may be.
      if (fs.statSync(this.directory).mode & 0o027) fs.chmodSync(this.directory, 0o700);
      // PostgreSQL would take any live process with that pid for a running server.
      if (!this.localPid()) fs.rmSync(this.pidFile, { force: true });
      if (fs.existsSync(this.logFile) && fs.statSync(this.logFile).size > 10 * MEGABYTE) {
        fs.renameSync(this.logFile, `${this.logFile}.old`);
      }
      const server = runProgram("postgres", this.directory, serverOptions(port, this.durable), this.logFile, lock);
      server.stdin?.end();
      server.unref();
      return server;
    } finally {
      fs.closeSync(lock);
    }
  }

  /** A server in another container is left running: here, its pid means some other process. */
  async stop(): Promise<void> {
    const pid = this.localPid();
    if (!pid) return;
    await this.finished(runProgram("pg_ctl", this.directory, ["stop", "--mode=fast", "--no-wait"], this.logFile));
    while (isServerOf(this.directory, pid)) await sleep(20);
  }

  failure(): OperatorError {
    const lines = fs.readFileSync(this.logFile, "utf8").trim().split("\n").slice(-8);
    const cause = lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1) ?? "";
    return new OperatorError(
      `The embedded PostgreSQL failed (${cause.replace(/^.*(FATAL|PANIC): +/, "")}): see ${this.logFile}, or set DATABASE_URL to use another.`,
    );
  }

  private checkVersion(): void {
    const written = Number.parseInt(fs.readFileSync(path.join(this.directory, "PG_VERSION"), "utf8"));
    const embedded = Number.parseInt(postgresVersion());
    if (written === embedded) return;
    throw new OperatorError(
      `Move the data to PostgreSQL ${embedded}, which this Herald embeds: ${this.directory} was written by PostgreSQL ${written}, and was left untouched. Start PostgreSQL ${written} on that folder, run \`herald backup\`, rename the folder, and run \`herald restore\`. The steps are in docs/database.md.`,
    );
  }

  /** The pid of this folder's server, if it runs in this container. */
  private localPid(): number | undefined {
    const pid = Number(this.pidLines()[0]);
    return pid > 0 && isServerOf(this.directory, pid) ? pid : undefined;
  }

  private pidLines(): string[] {
    try {
      return fs.readFileSync(this.pidFile, "utf8").split("\n");
    } catch (error) {
      if (errorCode(error) === "ENOENT") return [];
      throw unusableFolder(this.directory, error);
    }
  }

  private async finished(program: ChildProcess): Promise<void> {
    await once(program, "exit").catch(() => undefined);
    if (program.exitCode !== 0) throw this.failure();
  }
}
