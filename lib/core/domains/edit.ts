import { invalid } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { formatDay } from "@/lib/shared/text/format-day";
import { plural } from "@/lib/shared/text/strings";
import { findDomain, getDomain } from "./detail";
import { FOR_GOOD } from "@/lib/shared/model/domains";
import { type DomainFilter, domainWhere, MAX_TAGS } from "./filter";
import { changeLabels, type LabelChange } from "./labels.sql";
import { findDomainStep } from "./steps";
import type { StepReply, StepRequest } from "@/lib/shared/steps";
import { toDomainNames } from "@/lib/infra/text/domain-names";

const BATCH = 5000;

interface DomainEdit {
  tags?: string[];
  customer?: string | null;
  mutedUntil?: Date | "forever" | null;
}

export async function editDomain(
  actor: Actor,
  name: string,
  { tags, customer, mutedUntil }: DomainEdit,
): ReturnType<typeof getDomain> {
  const { id, unicodeName } = await findDomain(actor, name);
  const until = mutedUntil === "forever" ? new Date(FOR_GOOD) : mutedUntil;
  if (until && until <= new Date()) throw invalid({ mutedUntil: "Must be in the future." });
  await inTransaction(async (tx) => {
    await tx.domain.update({
      where: { id },
      data: { tags: tags && [...new Set(tags)].sort(), customer: customer === "" ? null : customer, mutedUntil: until },
    });
    if (tags || customer !== undefined)
      await audit(tx, actor, "domain.labelled", `Changed the tags or customer of ${unicodeName}`, id);
    if (until === null) await audit(tx, actor, "domain.unmuted", `Unmuted ${unicodeName}`, id);
    if (until) {
      const span =
        mutedUntil === "forever"
          ? "until someone unmutes it"
          : `until ${formatDay(until.toISOString().slice(0, 10))}, ${until.toISOString().slice(11, 16)} UTC`;
      await audit(tx, actor, "domain.muted", `Muted ${unicodeName} ${span}`, id);
    }
    signal("domains", actor.workspaceId, tx);
  });
  return getDomain(actor, name);
}

export async function labelDomains(
  actor: Actor,
  {
    names = [],
    filter,
    limit,
    cursor,
    ...change
  }: LabelChange & StepRequest & { names?: string[]; filter?: DomainFilter },
): Promise<{ count: number } & StepReply> {
  const { workspaceId } = actor;
  const where = filter ? await domainWhere(workspaceId, filter) : { workspaceId, name: { in: toDomainNames(names) } };
  const step = limit === undefined ? undefined : await findDomainStep(where, limit, cursor);
  const chosen =
    step?.domains ?? (await db().domain.findMany({ where, select: { id: true }, orderBy: { name: "asc" } }));
  if (chosen.length === 0) return { count: 0, ...step?.reply };
  await inTransaction(async (tx) => {
    for (let start = 0; start < chosen.length; start += BATCH) {
      const ids = chosen.slice(start, start + BATCH).map(({ id }) => id);
      if ((await changeLabels(tx, ids, change)) > MAX_TAGS)
        throw invalid({ addTags: `A domain can have at most ${MAX_TAGS} tags.` });
    }
    await audit(tx, actor, "domain.labelled", `Changed the tags or customer of ${plural(chosen.length, "domain")}`);
    signal("domains", workspaceId, tx);
  });
  return { count: chosen.length, ...step?.reply };
}
