"use client";

import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { Target } from "./queries";

const AcknowledgeDialog = dynamic(async () => (await import("./acknowledge-dialog")).AcknowledgeDialog, { ssr: false });
const ReplayDialog = dynamic(async () => (await import("@/components/replay/replay-dialog")).ReplayDialog, {
  ssr: false,
});

export interface EventDialog {
  kind: "acknowledge" | "replay";
  target: Target;
  /** For a replay: the destination to start with. */
  destinationId?: string;
}

interface EventDialogsProps {
  dialog: EventDialog | undefined;
  onClose: () => void;
  onAcknowledged?: () => void;
}

/** Each dialog's code is fetched when it is first opened. */
export function EventDialogs({ dialog, onClose, onAcknowledged }: EventDialogsProps): ReactNode {
  if (!dialog) return null;
  if (dialog.kind === "replay")
    return <ReplayDialog target={dialog.target} destinationId={dialog.destinationId} onClose={onClose} />;
  return <AcknowledgeDialog target={dialog.target} onClose={onClose} onDone={onAcknowledged} />;
}
