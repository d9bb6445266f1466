import { redirect } from "next/navigation";
import { allowedPages, SETTINGS_PAGES } from "@/components/shell/pages";
import { currentMe } from "@/lib/auth/sessions/page-user";

export default async function SettingsPage(): Promise<never> {
  const role = (await currentMe())?.workspace?.role ?? "viewer";
  redirect(allowedPages(SETTINGS_PAGES, role)[0]?.href ?? "/");
}
