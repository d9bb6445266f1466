import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { deriveKey } from "@/lib/infra/runtime/crypto";
import { closeDatabase } from "@/lib/infra/db/database";
import { enterInstallation, openDatabase, keepRunningLock } from "./database/installation";
import { listen, type Pages } from "./listener";
import { log } from "@/lib/infra/runtime/log";
import { dataDir, packageRoot } from "@/lib/infra/runtime/paths";
import { applySettings, OperatorError, settings } from "@/lib/infra/runtime/settings";

export const ROLES = ["all", "web", "worker"] as const;
/** How long one part may take to stop. Work that it abandons is leased, so it is taken up again. */
const STOP_MS = 30_000;

interface Options {
  role: (typeof ROLES)[number];
  dev: boolean;
  /** Runs beside Herald once that is ready, and says what to print. */
  companion?: () => Promise<{ lines: string[]; stop(): Promise<void> }>;
}

type Stop = () => Promise<void>;

function stopRequested(): AbortSignal {
  const controller = new AbortController();
  // A repeated signal must not cut the stop short: under npm, one Ctrl-C arrives twice.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => controller.abort());
  return controller.signal;
}

async function loadPages(dev: boolean): Promise<Pages> {
  const { default: next } = await import("next");
  const { host, port } = settings();
  const app = next({ dev, dir: packageRoot(), hostname: host, port });
  // Next announces how long its settings took to load, and has no switch for that. The log is JSON.
  const print = console.log;
  if (!dev) console.log = (): void => undefined;
  await app.prepare().finally(() => (console.log = print));
  return app.getRequestHandler();
}

async function greeting(role: Options["role"], dataLine: string): Promise<string[]> {
  if (role === "worker") return ["Herald's worker is ready.", dataLine];
  const { appUrl, setupToken = "" } = settings();
  const { needsSetup } = await import("@/lib/auth/workspaces/first-setup");
  const link = `${appUrl}/setup?token=${encodeURIComponent(setupToken)}`;
  const setup = (await needsSetup()) ? ["", "Open this link to create the first account:", `  ${link}`] : [];
  return [`Herald is ready at ${appUrl}`, dataLine, ...setup];
}

/** Starts each part in turn, noting how to stop it, and returns when it is time to. */
async function run({ role, dev, companion }: Options, stopping: AbortSignal, stops: Stop[]): Promise<void> {
  const { host, port, workerPort, appUrl, databaseUrl } = settings();

  // The port comes first, since a taken one is the commonest reason not to start.
  const [ownPort, portSetting] = role === "worker" ? [workerPort, "WORKER_PORT"] : [port, "PORT"];
  const listener = ownPort ? await listen(host, ownPort, portSetting) : undefined;

  const database = await openDatabase({ create: true, onTrouble: (message) => log.error(message) });
  stops.push(database.close);
  if (database.borrowed) {
    throw new OperatorError(
      `Another Herald is using ${dataDir()}: stop it, set DATA_DIR to another folder, or set DATABASE_URL to run several on one database.`,
    );
  }
  const migrations = await enterInstallation(database);
  const presence = new AbortController();
  const displaced = keepRunningLock(database, presence.signal);
  displaced.catch(() => undefined);
  stops.push(async () => presence.abort(), closeDatabase);
  if (migrations.length > 0) log.info({ migrations }, "Migrated the database");

  applySettings({
    NEXTAUTH_URL: appUrl,
    // Derived, so that every process of an installation prints and accepts the same link.
    SETUP_TOKEN: settings().setupToken ?? deriveKey("setup").subarray(0, 24).toString("base64url"),
  });
  if (stopping.aborted) return;

  const pages = role === "worker" ? undefined : await loadPages(dev);
  if (role !== "web") {
    const worker = (await import("./worker")).startWorker();
    stops.push(() => worker.stop());
  }
  if (listener) stops.push(listener.close);
  listener?.open(pages);

  let lines: string[];
  if (companion) {
    console.log("Filling the demo with a year of history…");
    const starting = companion();
    const started = await Promise.race([starting, once(stopping, "abort").then(() => undefined)]);
    if (!started) return;
    stops.push(() => started.stop());
    lines = [
      `Herald's demo is ready at ${appUrl}`,
      "Its data is thrown away when you press Ctrl-C.",
      "",
      ...started.lines,
    ];
  } else {
    lines = await greeting(
      role,
      databaseUrl ? "Its data is in the database at DATABASE_URL." : `Its data is in ${dataDir()}`,
    );
  }
  console.log(`\n${lines.join("\n")}\n`);
  if (!stopping.aborted) await Promise.race([once(stopping, "abort"), displaced]);
}

/** Runs Herald until a signal asks it to stop, then finishes what is in flight. */
export async function serve(options: Options): Promise<void> {
  const stops: Stop[] = [];
  process.on("unhandledRejection", (error) => log.error({ err: error }, "A background task failed"));
  // A closed terminal or pipe must not end the process before it has stopped its database.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    await run(options, stopRequested(), stops);
  } finally {
    for (const stop of stops.reverse()) {
      await Promise.race([stop(), sleep(STOP_MS)]).catch((error: unknown) =>
        log.error({ err: error }, "A part did not stop cleanly"),
      );
    }
  }
  console.log("Herald has stopped.");
}
