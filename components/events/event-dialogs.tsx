"use client";

import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { Target } from "./queries";

const AcknowledgeDialog = dynamic(async () => (await import("./acknowledge-dialog")).AcknowledgeDialog, { ssr: false });

export interface EventDialog {
  kind: "acknowledge" | "replay";
  target: Target;
}

interface EventDialogsProps {
  dialog: EventDialog | undefined;
  onClose: () => void;
  onAcknowledged?: () => void;
}

/** Each dialog's code is fetched when it is first opened. */
export function EventDialogs({ dialog, onClose, onAcknowledged }: EventDialogsProps): ReactNode {
  if (!dialog) return null;
  return <AcknowledgeDialog target={dialog.target} onClose={onClose} onDone={onAcknowledged} />;
}
