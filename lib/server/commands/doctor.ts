import { existsSync, statfsSync } from "node:fs";
import type pg from "pg";
import { plural } from "@/lib/shared/text/strings";
import { readBacklog } from "@/lib/server/monitoring/backlog.sql";
import { withDatabase } from "@/lib/server/database/installation";
import { checkCanMigrate, pendingMigrations } from "@/lib/server/database/migrations";
import { dataDir } from "@/lib/infra/runtime/paths";
import { matchingKey, storedKeyCheck } from "@/lib/server/secrets/secret-key";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import { HOUR } from "@/lib/shared/text/dates";
import { backupFolder } from "@/lib/server/backup/folder";
import { readManualBackup, readNightlyState } from "@/lib/server/backup/history";
import { isOverdue } from "@/lib/server/backup/schedule";
import { readServerStatus } from "@/lib/server/database/checks.sql";
import { listOtherTables } from "@/lib/server/database/tables.sql";

const STALLED_SECONDS = 120;
const CLOCK_SKEW_SECONDS = 5;
const GIGABYTE = 2 ** 30;

type Level = "ok" | "warn" | "FAIL";
type Say = (level: Level, text: string) => void;

function checkSettings(say: Say): void {
  const { appUrl, smtpUrl, trustedProxies } = settings();
  say("ok", `Herald ${process.env.HERALD_VERSION} on Node ${process.versions.node}; the settings are valid.`);
  if (!appUrl.startsWith("https:"))
    say("warn", `Set APP_URL to a public https address, or providers cannot send webhooks: it is ${appUrl}.`);
  else if (trustedProxies.length === 0)
    say("warn", "Set TRUSTED_PROXIES to the proxy's address, or all visitors share one rate limit.");
  else say("ok", `The public address is ${appUrl}.`);
  say(
    "ok",
    smtpUrl
      ? `The default mail server is ${new URL(smtpUrl).host} (not contacted).`
      : "There is no default mail server, which only email needs.",
  );
}

function checkDisk(say: Say): void {
  const { bavail, bsize } = statfsSync(dataDir());
  const free = (bavail * bsize) / GIGABYTE;
  say(
    free < 2 ? "warn" : "ok",
    `${dataDir()} has ${free.toFixed(1)} GB free${free < 2 ? ": make room, as a full disk stops Herald" : ""}.`,
  );
}

/** Returns whether any Herald process is running on this database. */
async function checkServer(client: pg.Client, say: Say): Promise<boolean> {
  const { version, size, durable, skew, processes } = await readServerStatus(client);
  say(
    "ok",
    `PostgreSQL ${version} (${settings().databaseUrl ? "DATABASE_URL" : "embedded"}) answers and holds ${size}.`,
  );
  if (!durable)
    say("FAIL", "Turn on fsync and synchronous_commit in PostgreSQL, or a power cut can lose accepted events.");
  if (skew > CLOCK_SKEW_SECONDS)
    say("warn", `Synchronise the clocks: this machine's and the database's are ${skew} s apart.`);
  if (processes === 0) say("warn", "Herald is not running, so nothing is being received or sent.");
  else say("ok", `Herald is running as ${plural(processes, "process", "processes")}.`);
  return processes > 0;
}

async function checkQueues(client: pg.Client, running: boolean, say: Say): Promise<void> {
  const backlog = await readBacklog(client);
  const lag = Math.round(Math.max(backlog.messageLag, backlog.deliveryLag));
  const waiting = `${plural(backlog.pendingMessages, "message")} and ${plural(backlog.pendingDeliveries, "delivery", "deliveries")}`;
  if (running && lag > STALLED_SECONDS)
    say("FAIL", `Check that a worker is running: ${waiting} wait, the oldest for ${lag} s.`);
  else say("ok", `${waiting} are waiting.`);
  if (backlog.unreadableMessages > 0)
    say("warn", `${plural(backlog.unreadableMessages, "message")} could not be read.`);
  if (backlog.failingDestinations > 0)
    say("warn", `Deliveries are failing at ${plural(backlog.failingDestinations, "destination")}.`);
  if (backlog.failedProviderAcks > 0)
    say("warn", `${plural(backlog.failedProviderAcks, "provider ACK")} failed and will be retried.`);
}

function age(at: Date): string {
  const hours = Math.floor((Date.now() - at.getTime()) / HOUR);
  if (hours < 1) return "less than an hour";
  return hours < 48 ? plural(hours, "hour") : plural(Math.floor(hours / 24), "day");
}

async function checkBackups(client: pg.Client, say: Say): Promise<void> {
  const nightly = await readNightlyState(client);
  const { keep } = settings().backup;
  const [last] = [nightly.last, readManualBackup()]
    .filter((backup) => backup !== undefined)
    .sort((a, b) => b.at.getTime() - a.at.getTime());
  const now = new Date();
  if (!last) say("warn", `Herald knows of no backup yet${keep ? "." : ": set BACKUP_KEEP to make one every night."}`);
  else {
    const where = `${last.file}${existsSync(last.file) ? "" : " (not found on this machine)"}`;
    say(isOverdue({ last }, now) ? "warn" : "ok", `The last backup is ${age(last.at)} old: ${where}`);
  }
  if (!keep) return;
  if (nightly.tries?.problem) say("FAIL", `The nightly backup to ${backupFolder()} failed: ${nightly.tries.problem}.`);
  else if (isOverdue(nightly, now)) say("FAIL", "Check that a worker is running: the nightly backup is overdue.");
}

async function checkDatabase(client: pg.Client, say: Say): Promise<void> {
  if (!settings().databaseUrl) checkDisk(say);
  const running = await checkServer(client, say);
  const pending = await pendingMigrations(client);
  if (pending.length > 0) {
    await checkCanMigrate(client, pending);
    say("warn", `The next start will apply ${plural(pending.length, "migration")}.`);
  } else say("ok", "The schema is up to date.");
  const others = await listOtherTables(client);
  if (others.length > 0) say("warn", `Backups leave out the tables that Herald did not create: ${others.join(", ")}`);
  const check = await storedKeyCheck(client);
  if (check) {
    matchingKey(check);
    say("ok", "The secret key matches the data.");
    await checkBackups(client, say);
  }
  if (pending.length === 0) await checkQueues(client, running, say);
}

export async function run(): Promise<void> {
  const say: Say = (level, text) => {
    console.log(`${level.padEnd(5)} ${text}`);
    if (level === "FAIL") process.exitCode = 1;
  };
  try {
    checkSettings(say);
    await withDatabase(({ client }) => checkDatabase(client, say));
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    say("FAIL", error.message);
  }
}
