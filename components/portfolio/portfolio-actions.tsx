"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import { Download, Plus, Scale, Upload } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuLabel, MenuSeparator } from "@/components/ui/menu";
import { urlOf, type Query } from "@/lib/api/client";
import { AddDomainsDialog } from "./add-domains-dialog";
import { ExportItems } from "./export-items";
import { ImportDialog } from "./import-dialog";
import { ImportProgress } from "./import-progress";
import { type Import, importQueries } from "./queries";

export function PortfolioActions({ filter }: { filter: Query<"GET /api/v1/domains/count"> }): ReactNode {
  const client = useQueryClient();
  const canEdit = useCan("member");
  const latest = useQuery(importQueries.latest()).data?.data ?? [];
  const [open, setOpen] = useState<Import | "choosing" | "adding">();
  const running = latest.find(({ finishedAt }) => !finishedAt);
  const compared = latest.find(({ comparison, finishedAt }) => comparison && finishedAt);
  const close = (): void => setOpen(undefined);

  function follow(job: Import): void {
    setOpen(job);
    void client.invalidateQueries(importQueries.latest());
  }

  return (
    <>
      <Menu trigger={<Button icon={Download}>Export</Button>}>
        <MenuLabel>Every domain that matches the filter</MenuLabel>
        <ExportItems hrefOf={(form) => urlOf("GET /api/v1/domains/export", { query: { ...filter, ...form } })} />
        {compared && (
          <>
            <MenuSeparator />
            <MenuItem icon={Scale} onSelect={() => setOpen(compared)}>
              Latest billing comparison…
            </MenuItem>
          </>
        )}
      </Menu>
      {canEdit && (
        <>
          <Button icon={Upload} onClick={() => setOpen(running ?? "choosing")}>
            {running ? `Importing, ${Math.floor((running.done / running.total) * 100)}%` : "Import"}
          </Button>
          <Button variant="primary" icon={Plus} onClick={() => setOpen("adding")}>
            Add domains
          </Button>
        </>
      )}
      {open === "adding" && <AddDomainsDialog onClose={close} />}
      {open === "choosing" && <ImportDialog onClose={close} onStart={follow} />}
      {typeof open === "object" && (
        <ImportProgress job={latest.find(({ id }) => id === open.id) ?? open} onClose={close} />
      )}
    </>
  );
}
