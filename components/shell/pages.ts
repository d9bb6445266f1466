import {
  Archive,
  BellRing,
  BookOpen,
  Building2,
  CalendarDays,
  FileInput,
  Globe,
  Inbox,
  KeyRound,
  Landmark,
  LayoutDashboard,
  ListChecks,
  Mail,
  Plug,
  ScrollText,
  Send,
  Settings,
  TriangleAlert,
  UserRound,
  Users,
  type LucideIcon,
} from "lucide-react";
import { atLeast, type Role } from "@/lib/shared/model/roles";

export interface PageLink {
  href: string;
  label: string;
  icon: LucideIcon;
  /** The lowest role that is offered it. */
  role?: Role;
}

export const PAGE_GROUPS: { label?: string; pages: PageLink[] }[] = [
  {
    pages: [
      { href: "/", label: "Overview", icon: LayoutDashboard },
      { href: "/inbox", label: "Inbox", icon: Inbox },
      { href: "/problems", label: "Problems", icon: TriangleAlert },
      { href: "/domains", label: "Domains", icon: Globe },
    ],
  },
  {
    label: "Incoming",
    pages: [
      { href: "/connections", label: "Connections", icon: Plug },
      { href: "/messages", label: "Messages", icon: FileInput },
    ],
  },
  {
    label: "Outgoing",
    pages: [
      { href: "/notifications", label: "Notifications", icon: BellRing },
      { href: "/destinations", label: "Destinations", icon: Send },
      { href: "/deliveries", label: "Deliveries", icon: ListChecks },
    ],
  },
];

export const FOOT_PAGES: PageLink[] = [
  { href: "/settings", label: "Settings", icon: Settings },
  { href: "/reference", label: "API reference", icon: BookOpen },
];

export const SETTINGS_PAGES: PageLink[] = [
  { href: "/settings/workspace", label: "Workspace", icon: Building2 },
  { href: "/settings/members", label: "Members", icon: Users },
  { href: "/settings/mail", label: "Mail server", icon: Mail, role: "admin" },
  { href: "/settings/calendar", label: "Reminders and calendar", icon: CalendarDays },
  { href: "/settings/registry", label: "Registry checks", icon: Landmark },
  { href: "/settings/api-keys", label: "API keys", icon: KeyRound, role: "admin" },
  { href: "/settings/audit", label: "Audit log", icon: ScrollText, role: "admin" },
  { href: "/settings/retention", label: "Retention", icon: Archive, role: "admin" },
  { href: "/settings/account", label: "Your account", icon: UserRound },
];

export function allowedPages(pages: readonly PageLink[], role: Role): PageLink[] {
  return pages.filter((page) => atLeast(role, page.role ?? "viewer"));
}

export function isCurrent({ href }: PageLink, pathname: string): boolean {
  return pathname === href || pathname.startsWith(`${href}/`);
}
