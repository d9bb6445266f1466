import { useState } from "react";

/** Text that is being typed. It survives a closed dialog, a move to another row and a reload, until the tab closes. */
export function useDraft(name: string): [text: string, setText: (text: string) => void] {
  const key = `herald-draft-${name}`;
  const [text, setText] = useState(() => sessionStorage.getItem(key) ?? "");
  function save(next: string): void {
    setText(next);
    if (next) sessionStorage.setItem(key, next);
    else sessionStorage.removeItem(key);
  }
  return [text, save];
}
