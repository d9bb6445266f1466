"use client";

import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Menu, MenuLabel } from "@/components/ui/menu";
import { urlOf, type Query } from "@/lib/api/client";
import { ExportItems } from "./export-items";

export function PortfolioActions({ filter }: { filter: Query<"GET /api/v1/domains/count"> }): ReactNode {
  return (
    <Menu trigger={<Button icon={Download}>Export</Button>}>
      <MenuLabel>Every domain that matches the filter</MenuLabel>
      <ExportItems hrefOf={(form) => urlOf("GET /api/v1/domains/export", { query: { ...filter, ...form } })} />
    </Menu>
  );
}
