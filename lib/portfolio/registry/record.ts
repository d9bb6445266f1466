import { z } from "zod";
import { toDomainName, toDomainNames } from "@/lib/infra/text/domain-names";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { oneLine, storable } from "@/lib/shared/text/strings";

/** All that Herald keeps of an RDAP reply. What the registry does not publish is null. */
export interface RegistryRecord {
  expiresOn: string | null;
  registeredOn: string | null;
  changedOn: string | null;
  /** In lower case, sorted. */
  statuses: string[] | null;
  nameservers: string[] | null;
  registrar: string | null;
  registrarIanaId: string | null;
  registrarHandle: string | null;
}

const MAX_ITEMS = 50;

// Every member is optional, and one that is malformed must not spoil the others.
const text = z
  .string()
  .transform((value) => storable(oneLine(value, 200)))
  .optional()
  .catch(undefined);

function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z
    .array(z.unknown())
    .catch([])
    .transform((all) => all.flatMap((one) => item.safeParse(one).data ?? []));
}

const replySchema = z.object({
  objectClassName: text,
  ldhName: z.string().optional().catch(undefined),
  status: listOf(text),
  events: listOf(z.object({ eventAction: text, eventDate: text })),
  nameservers: listOf(z.object({ ldhName: z.string() })),
  entities: listOf(
    z.object({
      handle: text,
      roles: listOf(text),
      publicIds: listOf(z.object({ type: text, identifier: z.coerce.string() })),
      vcardArray: z.array(z.unknown()).catch([]),
    }),
  ),
});
type Reply = z.output<typeof replySchema>;

/** The day in UTC. A time with no zone is taken as UTC, where JavaScript would take it as local. */
function dayOf({ events }: Reply, ...actions: string[]): string | null {
  const date = events.find(({ eventAction = "" }) => actions.includes(eventAction.toLowerCase()))?.eventDate ?? "";
  // JavaScript would also make a date of "1", or of "n/a 2".
  if (!/^\d{4}-\d\d-\d\d/.test(date)) return null;
  const time = new Date(/[T ][\d:.]+$/i.test(date) ? `${date}Z` : date);
  return Number.isNaN(time.getTime()) ? null : (toCalendarDate(time.toISOString().slice(0, 10)) ?? null);
}

function registrarOf({ entities }: Reply): Pick<RegistryRecord, "registrar" | "registrarIanaId" | "registrarHandle"> {
  const entity = entities.find(({ roles }) => roles.some((role) => role?.toLowerCase() === "registrar"));
  const card = listOf(z.array(z.unknown()).transform((row) => ({ row }))).parse(entity?.vcardArray[1]);
  const name = text.parse(card.find(({ row }) => row[0] === "fn")?.row[3]);
  const id = entity?.publicIds.find(({ type }) => type?.toLowerCase() === "iana registrar id")?.identifier.trim() ?? "";
  return {
    registrar: name || entity?.handle || null,
    // Zeros are a placeholder.
    registrarIanaId: /^0*([1-9]\d{0,8})$/.exec(id)?.[1] ?? null,
    registrarHandle: entity?.handle || null,
  };
}

function sortedOrNull(values: string[]): string[] | null {
  return values.length > 0 ? [...new Set(values)].sort().slice(0, MAX_ITEMS) : null;
}

/** Undefined unless `json` is the record of the domain `name`. */
export function readRecord(json: unknown, name: string): RegistryRecord | undefined {
  const reply = replySchema.safeParse(json).data;
  if (reply?.objectClassName?.toLowerCase() !== "domain" || toDomainName(reply.ldhName) !== name) return undefined;
  return {
    // "registrar expiration" is another date.
    expiresOn: dayOf(reply, "expiration"),
    registeredOn: dayOf(reply, "reregistration") ?? dayOf(reply, "registration"),
    changedOn: dayOf(reply, "last changed", "last update"),
    statuses: sortedOrNull(reply.status.flatMap((status) => status?.toLowerCase() || [])),
    nameservers: sortedOrNull(toDomainNames(reply.nameservers.map(({ ldhName }) => ldhName))),
    ...registrarOf(reply),
  };
}

/** Whether the record has any of these statuses, in RDAP's spelling or in EPP's. */
export function hasStatus(record: RegistryRecord | undefined, ...wanted: string[]): boolean {
  const compact = (status: string): string => status.replace(/[\s_-]/g, "");
  return record?.statuses?.some((status) => wanted.map(compact).includes(compact(status))) ?? false;
}
