"use client";

import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { encode } from "uqr";
import { Form, OtherError, Submit, TextField, type Values } from "@/components/forms/form";
import { Button } from "@/components/ui/button";
import { CopyButton, CopyField } from "@/components/ui/copy";
import { api, type Reply } from "@/lib/api/client";

/** Black on white in either theme, which is what scanners expect. */
function QrCode({ text }: { text: string }): ReactNode {
  const { size, data } = encode(text, { border: 4, ecc: "M" });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg
      role="img"
      aria-label="QR code for your authenticator app"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
      className="mx-auto size-52 rounded-lg border bg-white"
    >
      <path d={squares.join("")} className="fill-black" />
    </svg>
  );
}

export function RecoveryCodes({ codes, onDone }: { codes: string[]; onDone: () => void }): ReactNode {
  const text = `${codes.join("\n")}\n`;
  return (
    <div className="flex flex-col gap-4">
      <p className="text-muted">
        <strong className="font-medium text-fg">Keep these recovery codes somewhere safe.</strong> If you lose your
        phone, you can sign in with each code once. They will not be shown again.
      </p>
      <ul
        aria-label="Recovery codes"
        className="grid justify-items-center gap-y-1.5 rounded-lg border bg-subtle py-3 font-mono text-xs sm:grid-cols-2"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="flex flex-wrap gap-2">
        <CopyButton value={text} withLabel />
        <Button icon={Download} asChild>
          <a download="herald-recovery-codes.txt" href={`data:text/plain,${encodeURIComponent(text)}`}>
            Download
          </a>
        </Button>
        <Button variant="primary" className="ml-auto max-sm:w-full" onClick={onDone}>
          I saved them
        </Button>
      </div>
    </div>
  );
}

export function CurrentPassword({ error }: { error: unknown }): ReactNode {
  return (
    <TextField
      name="currentPassword"
      label="Current password"
      type="password"
      autoComplete="current-password"
      error={error}
    />
  );
}

function ScanStep({ secret, uri, onDone }: Reply<"POST /api/v1/me/totp"> & { onDone: () => void }): ReactNode {
  const confirm = useMutation({
    mutationFn: ({ code = "" }: Values) => api("POST /api/v1/me/totp/confirm", { body: { code } }),
  });
  if (confirm.data) return <RecoveryCodes codes={confirm.data.recoveryCodes} onDone={onDone} />;
  return (
    <Form onSubmit={confirm.mutate}>
      <p className="text-muted">Scan this with an authenticator app, or type the key below into it.</p>
      <QrCode text={uri} />
      <CopyField value={secret} label="key" />
      <TextField
        name="code"
        label="Code from the app"
        inputMode="numeric"
        autoComplete="one-time-code"
        autoFocus
        className="font-mono tracking-wider"
        error={confirm.error}
      />
      <OtherError error={confirm.error} />
      <Submit loading={confirm.isPending}>Turn on</Submit>
    </Form>
  );
}

/** The password, then the QR code and a first code, then the recovery codes. */
export function TotpSetup({ hasPassword, onDone }: { hasPassword: boolean; onDone: () => void }): ReactNode {
  const begin = useMutation({ mutationFn: (body: Values) => api("POST /api/v1/me/totp", { body }) });
  if (begin.data) return <ScanStep {...begin.data} onDone={onDone} />;
  return (
    <Form onSubmit={begin.mutate}>
      <p className="text-muted">
        Each time you sign in, Herald will also ask for a code from an authenticator app on your phone. Your other
        browsers will be signed out.
      </p>
      {hasPassword && <CurrentPassword error={begin.error} />}
      <OtherError error={begin.error} />
      <Submit loading={begin.isPending}>Continue</Submit>
    </Form>
  );
}
