import { AlarmClock, CircleCheck, CircleOff, type LucideIcon, ShieldCheck, UserRoundCheck } from "lucide-react";
import type { View } from "./use-problems-url";

export const VIEWS: Record<View, { label: string; icon: LucideIcon; empty: string; hint: string }> = {
  open: {
    label: "Open",
    icon: ShieldCheck,
    empty: "No open problems",
    hint: "A failed renewal, a transfer out or a verification deadline appears here when its event arrives.",
  },
  mine: {
    label: "Mine",
    icon: UserRoundCheck,
    empty: "No open problem is assigned to you",
    hint: "Take one with Assign, or by pressing i on its row.",
  },
  snoozed: {
    label: "Snoozed",
    icon: AlarmClock,
    empty: "Nothing is snoozed",
    hint: "Snooze a problem while you wait for someone, and it reopens when the snooze ends.",
  },
  dismissed: {
    label: "Dismissed",
    icon: CircleOff,
    empty: "Nothing is dismissed",
    hint: "Dismiss a problem that you expected, such as a transfer that the owner asked for.",
  },
  closed: {
    label: "Resolved",
    icon: CircleCheck,
    empty: "Nothing is resolved yet",
    hint: "Herald resolves a problem when it learns that the cause is fixed, such as by a renewal.",
  },
};
