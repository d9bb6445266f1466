"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import { Download, Upload } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Menu, MenuLabel } from "@/components/ui/menu";
import { urlOf, type Query } from "@/lib/api/client";
import { ExportItems } from "./export-items";
import { ImportDialog } from "./import-dialog";
import { ImportProgress } from "./import-progress";
import { type Import, importQueries } from "./queries";

function ImportButton(): ReactNode {
  const client = useQueryClient();
  const latest = useQuery(importQueries.latest()).data?.data ?? [];
  const [open, setOpen] = useState<Import | "choosing">();
  const running = latest.find(({ finishedAt }) => !finishedAt);
  const close = (): void => setOpen(undefined);

  function follow(job: Import): void {
    setOpen(job);
    void client.invalidateQueries(importQueries.latest());
  }

  return (
    <>
      <Button icon={Upload} onClick={() => setOpen(running ?? "choosing")}>
        {running ? `Importing, ${Math.floor((running.done / running.total) * 100)}%` : "Import CSV"}
      </Button>
      {open === "choosing" ? (
        <ImportDialog onClose={close} onStart={follow} />
      ) : (
        open && <ImportProgress job={latest.find(({ id }) => id === open.id) ?? open} onClose={close} />
      )}
    </>
  );
}

export function PortfolioActions({ filter }: { filter: Query<"GET /api/v1/domains/count"> }): ReactNode {
  return (
    <>
      {useCan("member") && <ImportButton />}
      <Menu trigger={<Button icon={Download}>Export</Button>}>
        <MenuLabel>Every domain that matches the filter</MenuLabel>
        <ExportItems hrefOf={(form) => urlOf("GET /api/v1/domains/export", { query: { ...filter, ...form } })} />
      </Menu>
    </>
  );
}
