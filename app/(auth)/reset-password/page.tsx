import { headers } from "next/headers";
import type { ReactNode } from "react";
import { AuthCard, TextLink } from "@/components/auth/auth-card";
import { ResetForm } from "@/components/auth/reset-forms";
import { isApiError } from "@/lib/shared/errors";
import { searchParam, type PageProps } from "@/lib/auth/sessions/page-user";
import { readReset } from "@/lib/auth/account/password-reset";
import { addressOf } from "@/lib/infra/net/peer";

export const metadata = { title: "Choose a new password" };

export default async function Page(props: PageProps): Promise<ReactNode> {
  const token = (await searchParam(props, "token")) ?? "";
  const found = await readReset(token, addressOf(await headers())).catch((error: unknown) => {
    if (isApiError(error)) return error;
    throw error;
  });
  if (!isApiError(found)) return <ResetForm token={token} email={found.email} />;
  return (
    <AuthCard
      title={found.code === "not_found" ? "This link no longer works" : "The link could not be checked"}
      description={found.message}
      below={<TextLink href="/forgot-password">Ask for a new link</TextLink>}
    />
  );
}
