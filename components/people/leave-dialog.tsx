"use client";

import type { ReactNode } from "react";
import { leaveAfter } from "@/components/session/session";
import { useMe } from "@/components/session/me";
import { api } from "@/lib/api/client";
import { MemberChangeDialog } from "./member-change-dialog";

export function LeaveDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { user, workspace } = useMe();
  const params = { id: workspace.id };
  return (
    <MemberChangeDialog
      memberId={user.id}
      title={`Leave ${workspace.name}?`}
      description="You will need a new invitation to come back."
      confirmLabel="Leave workspace"
      danger
      onConfirm={() => leaveAfter(() => api("DELETE /api/v1/me/memberships/{id}", { params }), "/")}
      onClose={onClose}
    />
  );
}
