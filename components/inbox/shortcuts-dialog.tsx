"use client";

import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Switch } from "@/components/ui/input";
import { Kbd } from "@/components/ui/kbd";
import { setSingleKeysEnabled, singleKeysEnabled } from "@/components/ui/use-hotkeys";

interface ShortcutsDialogProps {
  /** What the list holds, in the singular. */
  thing: string;
  /** By key, what a member can do to one. */
  acting: Record<string, string>;
  onClose: () => void;
}

export function ShortcutsDialog({ thing, acting, onClose }: ShortcutsDialogProps): ReactNode {
  const moving = {
    j: `Next ${thing}`,
    k: `Previous ${thing}`,
    Enter: `Open the ${thing}`,
    Esc: "Close it, or clear the selection",
    "/": "Search",
    "Ctrl K": "Jump to a domain, a customer, an event or a page",
  };
  const canAct = useCan("member");
  const [enabled, setEnabled] = useState(singleKeysEnabled);
  return (
    <Dialog open onOpenChange={onClose} size="sm" title="Keyboard shortcuts">
      <dl className="flex flex-col gap-2">
        {Object.entries({ ...moving, ...(canAct && { x: "Select", ...acting }), "?": "This list" }).map(
          ([key, meaning]) => (
            <div key={key} className="flex items-center justify-between gap-4">
              <dt>{meaning}</dt>
              <dd>
                <Kbd className="h-5 min-w-5 text-xs">{key}</Kbd>
              </dd>
            </div>
          ),
        )}
      </dl>
      <Field
        inline
        label="Single-key shortcuts"
        help="Turn them off in this browser if they interfere with speech input."
        className="border-t pt-4"
      >
        <Switch
          checked={enabled}
          onCheckedChange={(next) => {
            setSingleKeysEnabled(next);
            setEnabled(next);
          }}
        />
      </Field>
    </Dialog>
  );
}
