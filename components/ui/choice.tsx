import type { ReactNode } from "react";
import type { Option } from "./input";

/** What `Tabs` and `Segmented` both take. */
export interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  onValueChange: (value: Value) => void;
  options: readonly (Option<Value> & { count?: number | string })[];
  className?: string;
}

export function Count({ value }: { value?: number | string }): ReactNode {
  return value !== undefined && <span className="text-xs text-faint tabular-nums">{value.toLocaleString("en")}</span>;
}
