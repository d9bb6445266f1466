import type { ReactNode } from "react";
import { WorkspaceSettings } from "@/components/people/workspace-settings";

export const metadata = { title: "Workspace" };

export default function Page(): ReactNode {
  return <WorkspaceSettings />;
}
