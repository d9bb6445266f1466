import { useMutation } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { RegistryOffer } from "@/components/registry/registry-offer";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { FilePicker } from "@/components/ui/file-picker";
import { Progress } from "@/components/ui/progress";
import { api } from "@/lib/api/client";
import { MAX_IMPORT_BYTES, MAX_IMPORT_MB } from "@/lib/shared/model/imports";
import { plural } from "@/lib/shared/text/strings";
import { ImportChoices } from "./import-choices";
import { ImportCounts, ImportRemarks, ImportRows } from "./import-rows";
import type { Choices, Import, Preview } from "./queries";
import { UnreadColumns } from "./unread-columns";

interface Draft {
  file: File;
  choices: Choices;
}

/** A copy, since a browser cannot send a chosen file after it has been changed on disk. */
async function copyOf(file: File): Promise<File> {
  if (file.size > MAX_IMPORT_BYTES)
    throw new Error(`${file.name} is larger than ${MAX_IMPORT_MB} MB. Split it, and import the parts one by one.`);
  return new File([await file.arrayBuffer()], file.name);
}

function submitLabel(preview: Preview | undefined): [label: string, ready: boolean] {
  if (!preview || Object.values(preview.questions).some(Boolean)) return ["Import", false];
  const { counts } = preview;
  const domains = counts.new + counts.changed;
  if (domains > 0) return [`Import ${plural(domains, "domain")}`, true];
  if (preview.billing && counts.unchanged > 0) return ["Compare", true];
  return counts.repeated > 0 ? ["Import", true] : ["Nothing to import", false];
}

export function ImportDialog({ onClose, onStart }: { onClose: () => void; onStart: (job: Import) => void }): ReactNode {
  const [shown, setShown] = useState<Draft & { preview: Preview }>();
  const [picks, setPicks] = useState(0);
  const read = useMutation({
    async mutationFn({ file, choices }: Draft) {
      const body = file === shown?.file ? file : await copyOf(file);
      return { file: body, choices, preview: await api("POST /api/v1/imports/preview", { query: choices, body }) };
    },
    onSuccess: setShown,
    // A new input, or choosing the same file after fixing it would do nothing.
    onError: () => setPicks(picks + 1),
  });
  const start = useMutation({
    mutationFn: ({ file, choices }: Draft) =>
      api("POST /api/v1/imports", { query: { ...choices, fileName: file.name }, body: file }),
    onSuccess: onStart,
  });
  const busy = read.isPending || start.isPending;
  const [label, ready] = submitLabel(shown?.preview);

  function chooseAgain(): void {
    setShown(undefined);
    read.reset();
    start.reset();
  }

  function choose(choices: Choices): void {
    if (shown && !busy) read.mutate({ file: shown.file, choices });
  }

  const footer = (
    <>
      {shown && (
        <Button variant="ghost" className="mr-auto" disabled={busy} onClick={chooseAgain}>
          Change file
        </Button>
      )}
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" variant="primary" loading={start.isPending} disabled={busy || !ready}>
        {label}
      </Button>
    </>
  );

  return (
    <Dialog
      open
      onOpenChange={onClose}
      size={shown ? "xl" : "md"}
      title={shown ? `Import ${shown.file.name}` : "Import domains"}
      description={
        shown
          ? "Tags are added, and an empty cell changes nothing. Nobody is notified of the import."
          : "Add domains from other registrars, or set tags and customers on the ones you have. You see a preview first."
      }
      footer={footer}
      onSubmit={() => shown && ready && !busy && start.mutate(shown)}
    >
      <FormError error={read.error ?? start.error} />
      {!shown && !busy && (
        <FilePicker
          key={picks}
          label="File"
          prompt="Drop a file here, or choose one"
          hint={`CSV, zipped CSV or Excel (.xlsx), up to ${MAX_IMPORT_MB} MB. Only a column of names is needed.`}
          onChange={([file]) => file && read.mutate({ file, choices: {} })}
        />
      )}
      {shown && (
        <ImportChoices
          preview={shown.preview}
          choices={(read.isPending ? read.variables : shown).choices}
          onChange={choose}
        />
      )}
      {busy ? (
        <Progress label="Checking every row" className="py-4" />
      ) : (
        shown && (
          <>
            <UnreadColumns {...shown.preview} onChoose={(expiryColumn) => choose({ ...shown.choices, expiryColumn })} />
            <ImportCounts {...shown.preview} />
            <ImportRemarks {...shown.preview} />
            <ImportRows {...shown.preview} />
          </>
        )
      )}
      {!shown && !busy && <RegistryOffer />}
    </Dialog>
  );
}
