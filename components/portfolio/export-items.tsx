import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { MenuItem } from "@/components/ui/menu";

const FORMS = [
  { label: "Export as CSV", query: { format: "csv" } },
  { label: "Export as CSV with semicolons", query: { format: "csv", separator: "semicolon" } },
  { label: "Export as JSON", query: { format: "json" } },
] as const;

/** A menu's items for each form of an export. */
export function ExportItems({ hrefOf }: { hrefOf: (form: (typeof FORMS)[number]["query"]) => string }): ReactNode {
  return FORMS.map(({ label, query }) => (
    <MenuItem key={label} icon={Download} download href={hrefOf(query)}>
      {label}
    </MenuItem>
  ));
}
