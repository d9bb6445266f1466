import type { ReactNode } from "react";
import { messageOf } from "@/lib/shared/text/strings";
import { withOverlays } from "./overlays/loader";

export function toastDone(message: string, description?: ReactNode): void {
  withOverlays(({ toast }) => toast.success(message, { description }));
}

export function toastTrouble(title: string, description: ReactNode): void {
  withOverlays(({ toast }) => toast.error(title, { description, duration: 10_000 }));
}

/** `title` says what did not happen; the error says why. */
export function toastError(error: unknown, title: string = "That did not work"): void {
  toastTrouble(title, messageOf(error));
}

export function toastUndo(message: string, undo: () => unknown): void {
  async function run(): Promise<void> {
    try {
      await undo();
    } catch (error) {
      toastError(error, "Could not undo");
    }
  }
  withOverlays(({ toast }) =>
    toast.success(message, { duration: 8000, action: { label: "Undo", onClick: () => void run() } }),
  );
}
