"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { connectionQueries } from "@/components/connections/queries";
import { FilterSelect } from "@/components/ui/filter-bar";

export function ConnectionFilter(props: {
  value: string | null;
  onValueChange: (id: string | null) => void;
}): ReactNode {
  const connections = useQuery(connectionQueries.list()).data?.data ?? [];
  const options = connections.map(({ id, name }) => ({ value: id, label: name }));
  return (
    <FilterSelect
      label="Connection"
      options={props.value === "none" ? [{ value: "none", label: "None" }, ...options] : options}
      {...props}
    />
  );
}
