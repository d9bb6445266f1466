import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/input";
import { SUBDOMAIN_CHOICES, type SubdomainChoice } from "@/lib/shared/model/imports";

interface SubdomainFieldProps {
  value: SubdomainChoice | undefined;
  onChange: (value: SubdomainChoice | undefined) => void;
  /** What happens while nothing is chosen. */
  unchosen: string;
  className?: string;
}

export function SubdomainField({ value, onChange, unchosen, className }: SubdomainFieldProps): ReactNode {
  return (
    <Field label="Subdomains" help="Only a registered domain can expire." className={className}>
      <Select
        value={value ?? ""}
        onChange={({ target }) => onChange(SUBDOMAIN_CHOICES.find((choice) => choice === target.value))}
        options={[
          { value: "", label: unchosen },
          { value: "registration", label: "Take the registered domain instead" },
          { value: "keep", label: "Keep them as written" },
        ]}
      />
    </Field>
  );
}
