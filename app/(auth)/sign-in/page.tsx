import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SignInForm } from "@/components/auth/sign-in-form";
import { currentMe, searchParam, type PageProps } from "@/lib/auth/sessions/page-user";
import { SSO_REFUSALS } from "@/lib/shared/model/sign-in-errors";
import { localPath } from "@/lib/shared/return-path";
import { needsSetup } from "@/lib/auth/workspaces/first-setup";
import { settings } from "@/lib/infra/runtime/settings";

export const metadata = { title: "Sign in" };

export default async function Page(props: PageProps): Promise<ReactNode> {
  const [wanted, error, ticket] = await Promise.all(
    ["next", "error", "ticket"].map((name) => searchParam(props, name)),
  );
  const next = localPath(wanted);
  if (await needsSetup()) redirect("/setup");
  if (!error && !ticket && (await currentMe())) redirect(next);
  // Only known sentences, so that a link cannot put words on this page.
  const refusal = error && (new Map(Object.entries(SSO_REFUSALS)).get(error) ?? SSO_REFUSALS.failed);
  return <SignInForm next={next} ssoName={settings().oidc?.name} ticket={ticket} refusal={refusal} />;
}
