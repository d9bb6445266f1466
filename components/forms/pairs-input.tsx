"use client";

import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { useFieldControl } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import type { Pair } from "./field-values";

interface PairsInputProps {
  label: string;
  pairs: Pair[];
  onChange: (pairs: Pair[]) => void;
}

export function PairsInput({ label, pairs, onChange }: PairsInputProps): ReactNode {
  const { id } = useFieldControl();
  const rows: Pair[] = pairs.length > 0 ? pairs : [["", ""]];
  return (
    <div className="flex flex-col items-start gap-2">
      {rows.map(([name, value], row) => (
        <div key={row} className="flex w-full gap-2">
          <Input
            id={row === 0 ? id : undefined}
            aria-label={`${label}: name ${row + 1}`}
            placeholder="Name"
            value={name}
            onChange={(event) => onChange(rows.with(row, [event.target.value, value]))}
          />
          <Input
            id={undefined}
            aria-label={`${label}: value ${row + 1}`}
            placeholder="Value"
            autoComplete="off"
            value={value}
            onChange={(event) => onChange(rows.with(row, [name, event.target.value]))}
          />
          <IconButton icon={X} label={`Remove row ${row + 1}`} onClick={() => onChange(rows.toSpliced(row, 1))} />
        </div>
      ))}
      <Button size="sm" variant="ghost" icon={Plus} onClick={() => onChange([...rows, ["", ""]])}>
        Add another
      </Button>
    </div>
  );
}
