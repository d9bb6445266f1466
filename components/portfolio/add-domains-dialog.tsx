import { useState, type ReactNode } from "react";
import { CustomerField, splitTags, TagsField } from "@/components/domains/label-fields";
import { RegistryOffer } from "@/components/registry/registry-offer";
import { ConfirmDialog } from "@/components/ui/dialog";
import { fieldErrors } from "@/components/ui/errors";
import { Field } from "@/components/ui/field";
import { Input, Textarea } from "@/components/ui/input";
import { MAX_NAMES, type SubdomainChoice } from "@/lib/shared/model/imports";
import { plural } from "@/lib/shared/text/strings";
import { SubdomainField } from "./subdomain-choice";
import { useEntries } from "./use-entries";

/** Bullets and numbers come along when a list is copied from an email. */
function namesIn(text: string): string[] {
  const words = text.split(/[\s,;|"<>]+/).filter((word) => !/^(?:[-–*•·]*|\d+[.)])$/.test(word));
  return [...new Set(words.map((word) => word.toLowerCase()))];
}

export function AddDomainsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const entries = useEntries();
  const [text, setText] = useState("");
  const [expiresOn, setExpiresOn] = useState("");
  const [tags, setTags] = useState("");
  const [customer, setCustomer] = useState("");
  const [subdomains, setSubdomains] = useState<SubdomainChoice>();
  const [hasSubdomains, setHasSubdomains] = useState(false);
  const names = namesIn(text);
  const tooMany = names.length > MAX_NAMES;

  async function add(): Promise<void> {
    try {
      await entries.add({ names, expiresOn: expiresOn || undefined, tags: splitTags(tags), customer, subdomains });
    } catch (error) {
      if (fieldErrors(error).subdomains) setHasSubdomains(true);
      throw error;
    }
  }

  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      size="md"
      title="Add domains"
      description="For domains at registrars that Herald has no connection to."
      confirmLabel={names.length > 0 ? `Add ${plural(names.length, "domain")}` : "Add"}
      disabled={names.length === 0 || tooMany}
      onConfirm={add}
    >
      <Field
        label="Domains"
        help="Type or paste names or web addresses, with line breaks, commas or spaces between them."
        error={tooMany ? `Up to ${MAX_NAMES.toLocaleString("en")} at once. Import a file for more.` : undefined}
      >
        <Textarea
          rows={5}
          value={text}
          placeholder={"example.com\nexample.org"}
          autoCapitalize="none"
          spellCheck={false}
          onChange={({ target }) => setText(target.value)}
        />
      </Field>
      {hasSubdomains && <SubdomainField value={subdomains} onChange={setSubdomains} unchosen="Choose…" />}
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Expiry" optional>
          <Input type="date" value={expiresOn} onChange={({ target }) => setExpiresOn(target.value)} />
        </Field>
        <CustomerField label="Customer" value={customer} onValueChange={setCustomer} />
      </div>
      <TagsField label="Tags" value={tags} onValueChange={setTags} />
      <RegistryOffer />
    </ConfirmDialog>
  );
}
