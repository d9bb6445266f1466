"use client";

import type { ReactNode } from "react";
import { leaveAfter } from "@/components/session/session";
import { useMe } from "@/components/session/me";
import { ConfirmDialog } from "@/components/ui/dialog";
import { api } from "@/lib/api/client";

export function LeaveDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { id, name } = useMe().workspace;
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Leave ${name}?`}
      description="You will need a new invitation to come back."
      confirmLabel="Leave workspace"
      danger
      onConfirm={() => leaveAfter(() => api("DELETE /api/v1/me/memberships/{id}", { params: { id } }), "/")}
    />
  );
}
