"use client";

import { ChevronsUpDown, LogOut, Monitor, Moon, Settings, Sun, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { signOut, switchTo } from "@/components/session/session";
import { Logo } from "@/components/ui/logo";
import { Menu, MenuItem, MenuLabel, MenuSeparator } from "@/components/ui/menu";
import { useMe } from "@/components/session/me";
import { applyTheme, currentTheme, THEMES } from "./theme";

const TRIGGER = "flex h-9 w-full items-center gap-2 rounded-md px-1.5 text-left hover:bg-fg/4 aria-expanded:bg-fg/7";

const THEME_CHOICES = {
  system: { label: "System", icon: Monitor },
  light: { label: "Light", icon: Sun },
  dark: { label: "Dark", icon: Moon },
};

export function WorkspaceMenu(): ReactNode {
  const { workspace, workspaces } = useMe();
  return (
    <Menu
      align="start"
      trigger={
        <button type="button" aria-label={`Workspace: ${workspace.name}`} className={TRIGGER}>
          <Logo className="size-5" />
          <span className="min-w-0 flex-1 truncate font-semibold">{workspace.name}</span>
          <ChevronsUpDown aria-hidden className="size-3.5 text-faint" />
        </button>
      }
    >
      <MenuLabel>Workspaces</MenuLabel>
      {workspaces.map(({ id, name }) => (
        <MenuItem key={id} checked={id === workspace.id} onSelect={() => id !== workspace.id && void switchTo(id)}>
          {name}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem icon={Settings} href="/settings/workspace">
        Workspace settings
      </MenuItem>
    </Menu>
  );
}

function ThemeItems(): ReactNode {
  return THEMES.map((theme) => (
    <MenuItem
      key={theme}
      icon={THEME_CHOICES[theme].icon}
      checked={theme === currentTheme()}
      onSelect={() => applyTheme(theme)}
    >
      {THEME_CHOICES[theme].label}
    </MenuItem>
  ));
}

export function AccountMenu(): ReactNode {
  const { user, workspace } = useMe();
  return (
    <Menu
      align="start"
      trigger={
        <button type="button" aria-label={`Account: ${user.name}`} className={TRIGGER}>
          <span className="grid size-5 shrink-0 place-items-center rounded-full bg-fg/10 text-[0.625rem] font-semibold uppercase">
            {[...user.name][0]}
          </span>
          <span className="min-w-0 flex-1 truncate font-medium text-muted">{user.name}</span>
          <ChevronsUpDown aria-hidden className="size-3.5 text-faint" />
        </button>
      }
    >
      <MenuLabel>
        {user.email} · {workspace.role}
      </MenuLabel>
      <MenuItem icon={UserRound} href="/settings/account">
        Your account
      </MenuItem>
      <MenuSeparator />
      <MenuLabel>Theme</MenuLabel>
      <ThemeItems />
      <MenuSeparator />
      <MenuItem icon={LogOut} onSelect={() => void signOut()}>
        Sign out
      </MenuItem>
    </Menu>
  );
}
