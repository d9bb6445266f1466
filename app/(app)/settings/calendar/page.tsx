import type { ReactNode } from "react";
import { CalendarSettings } from "@/components/calendar/calendar-settings";

export const metadata = { title: "Reminders and calendar" };

export default function Page(): ReactNode {
  return <CalendarSettings />;
}
