import type { ReactNode } from "react";
import { Invitation } from "@/components/auth/invitation";
import { currentMe, searchParam, type PageProps } from "@/lib/auth/sessions/page-user";
import { settings } from "@/lib/infra/runtime/settings";

export const metadata = { title: "Invitation" };

export default async function Page(props: PageProps): Promise<ReactNode> {
  const token = (await searchParam(props, "token")) ?? "";
  return <Invitation token={token} signedInAs={(await currentMe())?.user.email} ssoName={settings().oidc?.name} />;
}
