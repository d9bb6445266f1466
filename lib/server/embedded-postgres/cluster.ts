import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { totalmem } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "@/lib/infra/runtime/errors";
import { runProgram } from "./programs";
import { OperatorError } from "@/lib/infra/runtime/settings";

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

/** After a crash or a reboot, a pid may belong to a zombie or to another program. */
function isPostgres(pid: number): boolean {
  try {
    if (process.platform !== "linux") return process.kill(pid, 0);
    return /^\d+ \(postgres\) [^Z]/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** The embedded PostgreSQL's files and its server process. */
export class Cluster {
  private readonly directory: string;
  private readonly logFile: string;
  private readonly pidFile: string;

  /** A cluster that is not `durable` skips fsync. Only tests use one. */
  constructor(
    folder: string,
    private readonly durable: boolean,
  ) {
    this.directory = path.join(folder, "postgres");
    this.logFile = path.join(folder, "postgres.log");
    this.pidFile = path.join(this.directory, "postmaster.pid");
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
      single.stdin
        ?.on("error", () => undefined)
        .end(`ALTER ROLE ${SUPERUSER} PASSWORD '${password.replaceAll("'", "''")}'\n`);
      await this.finished(single);
      if (!this.exists()) fs.renameSync(draft, this.directory);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  /** The server that runs on these files now, whoever started it. */
  running(): { pid: number; port: number } | undefined {
    const [pid, , , port] = this.pidLines().map(Number);
    return pid && port && isPostgres(pid) ? { pid, port } : undefined;
  }

  /** Starts the server, without waiting until it takes connections. */
  launch(port: number): ChildProcess {
    const pid = Number(this.pidLines()[0]);
    if (pid && !isPostgres(pid)) fs.rmSync(this.pidFile, { force: true });
    if (fs.existsSync(this.logFile) && fs.statSync(this.logFile).size > 10 * MEGABYTE) {
      fs.renameSync(this.logFile, `${this.logFile}.old`);
    }
    const server = runProgram("postgres", this.directory, serverOptions(port, this.durable), this.logFile);
    server.stdin?.end();
    server.unref();
    return server;
  }

  async stop(): Promise<void> {
    const server = this.running();
    if (!server) return;
    await this.finished(runProgram("pg_ctl", this.directory, ["stop", "--mode=fast", "--no-wait"], this.logFile));
    while (isPostgres(server.pid)) await sleep(20);
  }

  failure(): OperatorError {
    const lines = fs.readFileSync(this.logFile, "utf8").trim().split("\n").slice(-8);
    const cause = lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1) ?? "";
    return new OperatorError(
      `The embedded PostgreSQL failed (${cause.replace(/^.*(FATAL|PANIC): +/, "")}): see ${this.logFile}, or set DATABASE_URL to use another.`,
    );
  }

  private pidLines(): string[] {
    try {
      return fs.readFileSync(this.pidFile, "utf8").split("\n");
    } catch (error) {
      if (errorCode(error) === "ENOENT") return [];
      throw error;
    }
  }

  private async finished(program: ChildProcess): Promise<void> {
    await once(program, "exit").catch(() => undefined);
    if (program.exitCode !== 0) throw this.failure();
  }
}
