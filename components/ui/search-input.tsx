"use client";

import { Search } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode, type Ref } from "react";
import { cn } from "./cn";
import { Input } from "./input";

interface SearchInputProps {
  label: string;
  value: string;
  onValueChange: (value: string) => void;
  placeholder?: string;
  className?: string;
  ref?: Ref<HTMLInputElement>;
}

export function SearchInput({ label, value, onValueChange, placeholder, className, ref }: SearchInputProps): ReactNode {
  // What is typed and not yet reported; otherwise the input follows `value`.
  const [draft, setDraft] = useState<string>();
  const report = useEffectEvent((text: string) => {
    onValueChange(text);
    setDraft(undefined);
  });
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => report(draft), 200);
    return () => clearTimeout(timer);
  }, [draft]);

  return (
    <div className={cn("relative w-full sm:w-64", className)}>
      <Search aria-hidden className="pointer-events-none absolute top-2.25 left-2.5 size-3.5 text-faint" />
      <Input
        ref={ref}
        type="search"
        aria-label={label}
        placeholder={placeholder ?? label}
        maxLength={200}
        spellCheck={false}
        value={draft ?? value}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={(event) => ["Enter", "Escape"].includes(event.key) && event.currentTarget.blur()}
        className="border-b-line-strong pl-8"
      />
    </div>
  );
}
