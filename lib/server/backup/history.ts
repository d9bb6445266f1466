import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import type { Queryable } from "@/lib/infra/db/transaction";
import { dataDir } from "@/lib/infra/runtime/paths";
import { readFact, writeFact } from "../database/installation.sql";
import { giveToFolderOwner } from "../files";

const NIGHTLY_FACT = "nightlyBackup";

const finished = z.object({ at: z.coerce.date(), file: z.string() });
const nightlyState = z.object({
  last: finished.optional(),
  /** The tries since the last success, if there were any. `problem` is why the latest failed. */
  tries: z.object({ firstAt: z.coerce.date(), lastAt: z.coerce.date(), problem: z.string().optional() }).optional(),
});

export type FinishedBackup = z.infer<typeof finished>;
export type NightlyState = z.infer<typeof nightlyState>;

/** Kept in the database, since any worker may make the next backup. */
export async function readNightlyState(database: Queryable): Promise<NightlyState> {
  return nightlyState.parse(JSON.parse((await readFact(database, NIGHTLY_FACT)) ?? "{}"));
}

export function writeNightlyState(database: Queryable, state: NightlyState): Promise<void> {
  return writeFact(database, NIGHTLY_FACT, JSON.stringify(state));
}

function noteFile(): string {
  return path.join(dataDir(), "last-backup.json");
}

/** Noted in the data folder, since `herald backup` changes nothing in the database. */
export function noteManualBackup(file: string): void {
  try {
    writeFileSync(noteFile(), `${JSON.stringify({ at: new Date(), file })}\n`);
    giveToFolderOwner(noteFile());
  } catch {
    // With an outside database there may be no data folder. Only `herald doctor` reads the note.
  }
}

export function readManualBackup(): FinishedBackup | undefined {
  try {
    return finished.parse(JSON.parse(readFileSync(noteFile(), "utf8")));
  } catch {
    return undefined;
  }
}
