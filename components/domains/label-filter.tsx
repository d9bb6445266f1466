"use client";

import { ChevronDown } from "lucide-react";
import dynamic from "next/dynamic";
import { useState, type ReactNode } from "react";
import { filterChipClass } from "@/components/ui/filter-bar";
import { Popover } from "@/components/ui/popover";

const LabelSearch = dynamic(async () => (await import("./label-search")).LabelSearch, { ssr: false });

const TITLES = { customer: "Customer", tag: "Tag" };

export interface LabelFilterProps {
  kind: keyof typeof TITLES;
  value: string | null;
  onValueChange: (value: string | null) => void;
}

/** A filter by customer or tag. It searches on the server, so it finds any of them, however many there are. */
export function LabelFilter({ kind, value, onValueChange }: LabelFilterProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Popover
      label={TITLES[kind]}
      open={open}
      onOpenChange={setOpen}
      className="p-0"
      trigger={
        <button type="button" className={filterChipClass(Boolean(value))}>
          <span className="truncate">
            {TITLES[kind]}
            {value && <span className="font-medium">: {value}</span>}
          </span>
          <ChevronDown aria-hidden className="-mr-0.5 size-3.5" />
        </button>
      }
    >
      <LabelSearch
        kind={kind}
        value={value}
        onValueChange={(next) => {
          onValueChange(next);
          setOpen(false);
        }}
      />
    </Popover>
  );
}
