import type { ReactNode } from "react";
import { NotificationsPage } from "@/components/notifications/notifications-page";

export const metadata = { title: "Notifications" };

export default function Notifications(): ReactNode {
  return <NotificationsPage />;
}
