import { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { db } from "@/lib/infra/db/database";
import { type Page, readCursor, toPage } from "@/lib/infra/db/paging";
import { ApiError } from "@/lib/shared/errors";
import type { DifferenceList } from "@/lib/shared/model/imports";
import type { PageQuery } from "@/lib/shared/schemas";
import { getImport } from "./imports";
import type { Difference } from "./schemas";

export async function listDifferences(
  actor: Actor,
  importId: string,
  { list, limit, cursor }: PageQuery & { list: DifferenceList },
): Promise<Page<Difference>> {
  if (!(await getImport(actor, importId)).comparison)
    throw new ApiError("not_found", "That import has no comparison. Only the latest billing export has one.");
  const [after] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().billingDifference.findMany({
    where: { importId, list, name: { gt: after } },
    omit: { importId: true },
    orderBy: { name: "asc" },
    take: limit + 1,
  });
  return toPage(rows, limit, ({ name }) => [name]);
}
