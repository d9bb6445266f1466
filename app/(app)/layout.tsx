import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { MeProvider } from "@/components/session/me";
import { Shell } from "@/components/shell/shell";
import { requireMe } from "@/lib/auth/sessions/page-user";

export default async function AppLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const me = await requireMe();
  if (me.needsTotp) redirect("/two-step");
  if (!me.workspace) redirect("/no-workspace");
  return (
    <MeProvider initial={{ ...me, workspace: me.workspace }}>
      <Shell>{children}</Shell>
    </MeProvider>
  );
}
