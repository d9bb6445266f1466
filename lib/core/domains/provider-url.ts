import { db } from "@/lib/infra/db/database";
import { decryptConfig, providerOf } from "@/lib/providers/config";

/** The address at which a person manages `name` in a connection's account. */
export type ProviderUrls = (connectionId: string | null, name: string) => string | null;

/** Loads the panel links of the connections that `rows` name. A deleted connection has none. */
export async function loadProviderUrls(rows: readonly { connectionId: string | null }[]): Promise<ProviderUrls> {
  const ids = [...new Set(rows.flatMap(({ connectionId }) => connectionId || []))];
  if (ids.length === 0) return () => null;
  const connections = await db().connection.findMany({
    where: { id: { in: ids }, deletedAt: null },
    select: { id: true, provider: true, config: true, panelUrl: true },
  });
  const links = new Map(
    connections.map((row) => [row.id, row.panelUrl ?? providerOf(row).panelUrl(decryptConfig(row))]),
  );
  return (connectionId, name) =>
    links.get(connectionId ?? "")?.replaceAll("{domain}", encodeURIComponent(name)) ?? null;
}
