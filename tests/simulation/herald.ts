import { type EventDraft, type IdentifiedDraft, plausibleTime } from "@/lib/core/events/draft";
import { routeHappenings } from "@/lib/core/events/happenings";
import { problemEventOf } from "@/lib/core/events/problem-events";
import type { Audience } from "@/lib/core/events/routing/route";
import { judgeDomain, type Verdict } from "@/lib/core/state/judge";
import { asAnnounced } from "@/lib/core/state/news";
import { isOpen } from "@/lib/core/state/reconcile";
import { asMove, soundsLikeLoss } from "@/lib/core/state/reword-moves";
import { isNews } from "@/lib/portfolio/import/changes.sql";
import { reminderOf } from "@/lib/portfolio/reminders/reminder";
import { differencesOf } from "@/lib/portfolio/sync/differences";
import { SYNC_TYPES } from "@/lib/portfolio/sync/wording";
import { providers } from "@/lib/providers/registry";
import type { SenderId } from "@/lib/shared/model/providers";
import { hasDelivery, type Routing } from "@/lib/shared/model/routing";
import type { CriticalProblem, RecordedEvent, Watcher } from "./play";
import { RegistryChecks } from "./registry-checks";
import { dueReminder, type SentReminder } from "./reminders";
import { ACCOUNTS } from "./world/accounts";
import { RESELLER_SETTINGS } from "./world/providers/openprovider";
import { HOUR, isoDay, START } from "./world/time";
import type { AccountId, Input } from "./world/types";

// Herald's own functions, joined as `recordEvents`, the sync, the import and the registry checks join them, with
// memory for the database.

const workspaceId = "workspace";
const AUDIENCE: Audience = {
  recipients: [
    {
      id: "team",
      workspaceId,
      enabled: true,
      readByPeople: true,
      passThrough: false,
      failing: false,
      notifyOn: "important",
      minSeverity: "info",
      domainPatterns: [],
      tags: [],
      schedule: "instant",
      digestHour: 8,
      timeZone: "UTC",
    },
  ],
  rules: new Map(),
  domains: new Map(),
};
const BLANK = { externalId: null, outcome: "info", severity: "info", facts: {}, details: [], payload: {} } as const;

type Draft = Pick<EventDraft, "connectionId" | "provider" | "source" | "type" | "category" | "summary"> &
  Partial<EventDraft>;

class MemoryHerald implements Watcher {
  readonly events: RecordedEvent[] = [];
  critical: CriticalProblem[] = [];
  reviewAt = Infinity;
  deadline = Infinity;
  checkAt = Infinity;
  private verdict: Verdict;
  private readonly syncedAt = new Map<string, number>();
  private readonly dedupeKeys = new Set<string>();
  /** Who was told of each of the registry's events, by its id. */
  private readonly registryNews = new Map<string, Routing>();
  private reminded?: SentReminder;
  /** Who last got news of the deadline as a problem. */
  private deadlineNews?: { at: number; routing: Routing };

  constructor(
    private readonly name: string,
    private readonly checks?: RegistryChecks,
  ) {
    this.verdict = judgeDomain({ holdings: [], problems: [] }, [], this.context(START));
  }

  take(input: Input) {
    if (input.kind === "file") return this.importRow(input.expiresOn, input.at);
    const provider = providers[ACCOUNTS[input.account].provider!];
    const source = provider.capabilities.includes("queue") ? "poll" : "webhook";
    for (const payload of provider.read(Buffer.from(input.body))) {
      const event = provider.normalise(payload);
      const key = `${input.account} ${event.dedupeKey}`;
      if (event.domains.join() !== this.name) throw new Error(`Herald found no ${this.name} in ${input.body}`);
      if (this.dedupeKeys.has(key)) continue;
      this.dedupeKeys.add(key);
      this.record([{ ...event, connectionId: input.account, provider: provider.id, source }], input.at);
    }
  }

  sync(connectionId: AccountId, rows: object[] | null, at: number) {
    if (rows) this.compare(connectionId, rows, at);
    this.syncedAt.set(connectionId, at);
    // As `reviewAfterSync`: these two are judged by when the list was last read.
    const { problems, state } = this.verdict;
    const imported = this.importedExpiry() ?? "";
    const stated = state.current?.values.expiresOn ?? state.current?.values.renewBy;
    if (problems.some((one) => isOpen(one) && one.kind === "overdue") || (stated && imported > stated.value))
      this.record([], at);
  }

  check(reply: string | null, at: number) {
    if (at >= this.reviewAt) this.record([], at);
    const { current } = this.verdict.state;
    const holder = current?.rank === "provider" ? current : undefined;
    const sender = { connectionId: holder?.connectionId ?? null, provider: (holder?.provider ?? "herald") as SenderId };
    const drafts = this.checks!.read(reply, this.verdict, at).map((difference): Draft => ({
      ...difference,
      ...sender,
      source: "registry",
    }));
    if (drafts.length > 0) this.record(drafts, at);
    else this.checkAt = this.checks!.dueAt(this.verdict);
  }

  tick(at: number) {
    if (at >= this.reviewAt) this.record([], at);
    const due = dueReminder(this.name, this.verdict, this.reminded, at);
    if (!due) return;
    this.reminded = due;
    const alreadyTold = this.deadlineNews && at - this.deadlineNews.at < 20 * HOUR ? this.deadlineNews.routing : null;
    const { connectionId, provider } = this.verdict.state.current!;
    const sender = { connectionId: connectionId || null, provider: (provider || "herald") as SenderId };
    const reminder = reminderOf({ ...due, alreadyTold }, isoDay(at));
    this.record([{ ...sender, source: "herald", category: "expiry", ...reminder }], at);
  }

  private compare(connectionId: AccountId, rows: object[], at: number) {
    const { id: provider, readListRow } = providers[ACCOUNTS[connectionId].provider!];
    const context = { now: new Date(at), autoRenewByDefault: RESELLER_SETTINGS.is_auto_renew_enabled };
    const read = rows.flatMap((row) => readListRow!(row, context)?.facts ?? []);
    const listed = read.find(({ mention }) => !mention) ?? read[0] ?? null;
    const comparison = { name: this.name, listed, holdings: this.verdict.holdings, overtaken: [] };
    const drafts = differencesOf(comparison, { connectionId, provider, at: context.now }).map((difference): Draft => {
      const history = !this.syncedAt.has(connectionId) || difference.type === SYNC_TYPES.learned;
      return { ...difference, connectionId, provider, source: "sync", history };
    });
    if (drafts.length > 0) this.record(drafts, at);
  }

  private importedExpiry() {
    return this.verdict.state.holdings.find(({ rank }) => rank === "file")?.values.expiresOn?.value ?? null;
  }

  private importRow(expiresOn: string, at: number) {
    const { name, verdict } = this;
    const dates = { expiresOn: verdict.state.values.expiresOn?.value ?? null, importedExpiry: this.importedExpiry() };
    const { inPortfolio } = verdict.state;
    const known = verdict.holdings.length > 0 ? { name, tags: [], customer: null, inPortfolio, ...dates } : undefined;
    if (!isNews({ row: 1, name, expiresOn, tags: [] }, known)) return;
    const sender = { connectionId: null, provider: "herald", source: "import" } as const;
    const words = { type: "herald.domain_imported", summary: `${name} was imported, expiring on ${expiresOn}` };
    this.record([{ ...sender, ...words, category: "expiry", facts: { expiresOn }, history: true }], at);
  }

  private context(at: number) {
    return { now: new Date(at), utcOffsetMs: 0, syncedAt: this.syncedAt, registryChecks: this.checks !== undefined };
  }

  /** With no drafts, it is the review that time alone calls for. */
  private record(drafts: Draft[], at: number) {
    const now = new Date(at);
    const events = drafts.map((draft, index): IdentifiedDraft => {
      const id = String(this.events.length + index).padStart(6, "0");
      const times = { occurredAt: draft.occurredAt ?? now, receivedAt: now };
      const identity = { id, dedupeKey: id, workspaceId, domains: [this.name] };
      const event = { ...BLANK, details: [], ...identity, ...draft, ...times, occurredAt: plausibleTime(times) };
      return soundsLikeLoss(event) ? asMove(event, this.verdict.holdings, []) : event;
    });
    const verdict = judgeDomain(this.verdict, events, this.context(at));
    const news = verdict.news.map((one) => problemEventOf({ ...one, workspaceId, name: this.name }, now));
    for (const { eventId, ofEventId } of verdict.echoes)
      events.find(({ id }) => id === eventId)!.coveredBy = {
        routing: this.registryNews.get(ofEventId)!,
        reason: "merged",
      };
    const { routed, links } = routeHappenings(events, news, AUDIENCE);

    for (const { event, routing } of routed) {
      const about = [...verdict.links, ...links].filter(({ eventId }) => eventId === event.id);
      const problems = verdict.news
        .filter(({ kind, problem }) => kind !== "resolved" && about.some(({ problemId }) => problemId === problem.id))
        .map(({ problem }) => problem.kind);
      if (event.source === "herald" && problems.some((kind) => kind === "deadline_near" || kind === "overdue"))
        this.deadlineNews = { at, routing };
      if (event.source === "registry") this.registryNews.set(event.id, routing);
      this.events.push({ ...event, at, problems, notified: hasDelivery(routing.team) });
    }
    // A summary tells of what an import or a first sync opens. It may not name this domain, so it counts for nothing.
    const problems = verdict.problems.map((one) => (one.deferredFor === undefined ? one : asAnnounced(one, at)));
    this.verdict = { ...verdict, problems };
    this.reviewAt = verdict.reviewAt?.getTime() ?? Infinity;
    this.deadline = verdict.state.deadline ? Date.parse(verdict.state.deadline.value) : Infinity;
    this.checkAt = this.checks?.dueAt(this.verdict) ?? Infinity;
    this.critical = problems
      .filter((problem) => isOpen(problem) && problem.severity === "critical")
      .map(({ key, kind, connectionId, eventId }) => ({
        key,
        kind,
        account: connectionId as AccountId | null,
        byRegistry: this.registryNews.has(eventId),
      }));
  }
}

export const watchDomain = (name: string, registry = false): Watcher =>
  new MemoryHerald(name, registry ? new RegistryChecks(name) : undefined);
