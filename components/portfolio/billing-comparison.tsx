import { useInfiniteQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { DomainName } from "@/components/ui/domain-name";
import { Menu } from "@/components/ui/menu";
import { LoadMore, QueryState, SkeletonRows } from "@/components/ui/states";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { Tabs } from "@/components/ui/tabs";
import { CalendarDate } from "@/components/ui/time";
import { urlOf } from "@/lib/api/client";
import { type DifferenceList, DIFFERENCES } from "@/lib/shared/model/imports";
import { ExportItems } from "./export-items";
import { importQueries } from "./queries";

const LISTS: Record<DifferenceList, { label: string; meaning: string; none: string }> = {
  not_held: {
    label: "Billed, at no provider",
    meaning: "You bill for these, and no connected provider has them. They are at another registrar, or lost.",
    none: "Every domain that you bill for is at a connected provider.",
  },
  not_billed: {
    label: "Not billed",
    meaning:
      "These are at your providers, and the file has no active row for them. You may be paying for them yourself.",
    none: "Every domain at your providers is in the file.",
  },
  dates_differ: {
    label: "Dates disagree",
    meaning: "The file and the provider are more than two days apart, so an invoice may come too late.",
    none: "The file and your providers agree on every date.",
  },
};

function Differences({ id, list }: { id: string; list: DifferenceList }): ReactNode {
  const query = useInfiniteQuery(importQueries.differences(id, list));
  return (
    <div>
      <QueryState query={query} loading={<SkeletonRows rows={3} />}>
        {({ pages }) => (
          <Table label={LISTS[list].label}>
            <THead>
              <Th>Domain</Th>
              <Th>Customer</Th>
              {list !== "not_billed" && <Th>Billed until</Th>}
              {list !== "not_held" && <Th>Provider’s expiry</Th>}
              <Th>{list === "not_held" ? "Last connection" : "Connection"}</Th>
            </THead>
            <TBody>
              {pages
                .flatMap(({ data }) => data)
                .map(({ name, customer, billedExpiry, heldExpiry, connectionName }) => (
                  <Tr key={name}>
                    <Td className="max-w-72 truncate font-medium">
                      <Link href={`/domains/${name}`} prefetch={false} className="hover:underline">
                        <DomainName name={name} />
                      </Link>
                    </Td>
                    <Td className="max-w-48 truncate">{customer}</Td>
                    {list !== "not_billed" && (
                      <Td>
                        <CalendarDate value={billedExpiry} />
                      </Td>
                    )}
                    {list !== "not_held" && (
                      <Td>
                        <CalendarDate value={heldExpiry} />
                      </Td>
                    )}
                    <Td className="max-w-48 truncate">{connectionName}</Td>
                  </Tr>
                ))}
            </TBody>
          </Table>
        )}
      </QueryState>
      <LoadMore query={query} />
    </div>
  );
}

/** How a billing export differed from what the providers held when it was imported. */
export function BillingComparison({ id, counts }: { id: string; counts: Record<DifferenceList, number> }): ReactNode {
  const [list, setList] = useState(DIFFERENCES.find((one) => counts[one] > 0) ?? "not_held");
  return (
    <Tabs
      label="Billing comparison"
      value={list}
      onValueChange={setList}
      options={DIFFERENCES.map((value) => ({ value, label: LISTS[value].label, count: counts[value] }))}
    >
      {counts[list] === 0 ? (
        <p className="py-6 text-center text-muted">{LISTS[list].none}</p>
      ) : (
        <div className="flex flex-col gap-3">
          <div className="flex items-center justify-between gap-4">
            <p className="text-muted">{LISTS[list].meaning}</p>
            <Menu
              trigger={
                <Button size="sm" icon={Download}>
                  Export
                </Button>
              }
            >
              <ExportItems
                hrefOf={(form) =>
                  urlOf("GET /api/v1/imports/{id}/comparison/export", { params: { id }, query: { list, ...form } })
                }
              />
            </Menu>
          </div>
          <Differences id={id} list={list} />
        </div>
      )}
    </Tabs>
  );
}
