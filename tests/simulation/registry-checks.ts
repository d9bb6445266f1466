import type { Verdict } from "@/lib/core/state/judge";
import { isOpen } from "@/lib/core/state/reconcile";
import { differencesOf } from "@/lib/portfolio/registry/differences";
import { readRecord, type RegistryRecord } from "@/lib/portfolio/registry/record";
import { DAY, HOUR } from "./world/time";

/** Stands in for schedule.sql.ts and save.ts in lib/portfolio/registry, which need PostgreSQL. Keep them alike. */
export class RegistryChecks {
  private triedAt = -Infinity;
  private absentSince?: number;
  private previous?: { reply: string; record: RegistryRecord; at: Date };

  constructor(private readonly name: string) {}

  /** Weekly, but daily with an open problem and from a month before the deadline. */
  dueAt({ state, problems }: Verdict) {
    if (!state.inPortfolio) return Infinity;
    if (this.absentSince === this.triedAt) return this.triedAt + HOUR;
    const deadline = state.deadline ? Date.parse(state.deadline.value) : Infinity;
    const nearFrom = this.triedAt < deadline + 90 * DAY ? deadline - 31 * DAY : Infinity;
    const urgentFrom = problems.some(isOpen) ? -Infinity : nearFrom;
    return Math.min(this.triedAt + 7 * DAY, Math.max(this.triedAt + DAY, urgentFrom));
  }

  /** What a reply tells. A 404 counts only for a name that was found before, and at a second look. */
  read(reply: string | null, { state }: Verdict, at: number) {
    const { name, previous } = this;
    const comparison = { name, state, previous, at: new Date(at) };
    this.triedAt = at;
    if (reply === null) {
      if (!previous) return [];
      this.absentSince ??= at;
      return at > this.absentSince ? differencesOf({ ...comparison, record: null }) : [];
    }
    const record = reply === previous?.reply ? previous.record : readRecord(JSON.parse(reply), name);
    if (!record) throw new Error(`Herald found no ${name} in ${reply}`);
    this.absentSince = undefined;
    this.previous = { reply, record, at: comparison.at };
    return differencesOf({ ...comparison, record });
  }
}
