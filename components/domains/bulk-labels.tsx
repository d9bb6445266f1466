"use client";

import { useQueryClient } from "@tanstack/react-query";
import { Tags } from "lucide-react";
import { useState, type ReactNode } from "react";
import { RemoveButton } from "@/components/portfolio/entry-actions";
import { isUnheld } from "@/components/portfolio/use-entries";
import { runInSteps } from "@/components/steps/run-in-steps";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Checkbox } from "@/components/ui/input";
import { SelectionBar } from "@/components/ui/selection-bar";
import type { Selection } from "@/components/ui/use-selection";
import { api } from "@/lib/api/client";
import type { ApiDomain } from "@/lib/core/domains/schemas";
import { plural } from "@/lib/shared/text/strings";
import { CustomerField, splitTags, TagsField } from "./label-fields";
import type { Filter } from "./queries";

const STEP = 2000;

interface BulkDialogProps {
  target: { names: string[] } | { filter: Filter };
  count: number;
  /** The tags that the chosen domains have, where that is known. */
  present?: string[];
  onClose: () => void;
  onDone: () => void;
}

function BulkDialog({ target, count, present, onClose, onDone }: BulkDialogProps): ReactNode {
  const client = useQueryClient();
  const [add, setAdd] = useState("");
  const [remove, setRemove] = useState("");
  const [customer, setCustomer] = useState("");
  const [clearing, setClearing] = useState(false);
  const change = {
    addTags: splitTags(add),
    removeTags: splitTags(remove),
    customer: clearing ? null : customer.trim() || undefined,
  };

  async function apply(): Promise<void> {
    await runInSteps({
      label: "Updating domains",
      step: (cursor) => api("POST /api/v1/domains/labels", { body: { ...target, ...change, limit: STEP, cursor } }),
      describe: (updated) => `Updated ${plural(updated, "domain")}`,
      refresh: () => client.invalidateQueries({ queryKey: ["domains"] }),
    });
    onDone();
  }

  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      size="md"
      title={`Edit ${plural(count, "domain")}`}
      description="Fields that you leave empty are not changed. This cannot be undone."
      confirmLabel="Apply"
      disabled={change.addTags.length + change.removeTags.length === 0 && change.customer === undefined}
      onConfirm={apply}
    >
      <TagsField label="Add tags" value={add} onValueChange={setAdd} />
      <TagsField label="Remove tags" value={remove} onValueChange={setRemove} offered={present} />
      <CustomerField
        label="Set customer"
        value={clearing ? "" : customer}
        disabled={clearing}
        onValueChange={setCustomer}
      />
      <Field inline label="Remove their customer">
        <Checkbox checked={clearing} onCheckedChange={setClearing} />
      </Field>
    </ConfirmDialog>
  );
}

interface BulkLabelsProps {
  domains: ApiDomain[];
  selection: Selection;
  filter: Filter;
  /** How many domains match `filter`. */
  total: number;
}

/** The bar for a selection of domains, which can grow to all that match. */
export function BulkLabels({ domains, selection, filter, total }: BulkLabelsProps): ReactNode {
  const [widened, setWidened] = useState(false);
  const [editing, setEditing] = useState(false);
  if (widened && selection.all !== true) setWidened(false);
  const count = widened ? total : selection.ids.length;
  const target = widened ? { filter } : { names: selection.ids };
  const tags = domains.flatMap((domain) => (selection.has(domain.name) ? domain.tags : []));

  function widen(): void {
    selection.set(
      domains.map(({ name }) => name),
      true,
    );
    setWidened(true);
  }

  return (
    <>
      <SelectionBar label={`${count.toLocaleString("en")} selected`} onClear={selection.clear}>
        {count < total && (
          <Button size="sm" variant="ghost" onClick={widen}>
            Select all {total.toLocaleString("en")}
          </Button>
        )}
        {domains.some((domain) => selection.has(domain.name) && isUnheld(domain)) && (
          <RemoveButton removal={target} onDone={selection.clear} />
        )}
        <Button size="sm" variant="primary" icon={Tags} onClick={() => setEditing(true)}>
          Tags and customer
        </Button>
      </SelectionBar>
      {editing && (
        <BulkDialog
          target={target}
          count={count}
          present={widened ? undefined : [...new Set(tags)].sort()}
          onClose={() => setEditing(false)}
          onDone={selection.clear}
        />
      )}
    </>
  );
}
