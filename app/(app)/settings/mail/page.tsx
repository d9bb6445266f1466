import type { ReactNode } from "react";
import { MailSettings } from "@/components/destinations/mail-settings";

export const metadata = { title: "Mail server" };

export default function Page(): ReactNode {
  return <MailSettings />;
}
