ALTER TABLE "User" ADD COLUMN "recoveredAt" TIMESTAMPTZ(3),
ADD COLUMN "resetProvesAddress" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN "ssoIssuer" TEXT,
ADD COLUMN "ssoSubject" TEXT;

CREATE UNIQUE INDEX "User_ssoIssuer_ssoSubject_key" ON "User"("ssoIssuer", "ssoSubject");

UPDATE "User" u SET "recoveredAt" = removed.at
FROM (SELECT "targetId", max(at) AS at FROM "AuditEntry" WHERE action = 'account.password_removed' GROUP BY 1) removed
WHERE removed."targetId" = u.id;

-- Release 0.1.0 took any reset by email as proof of the address, and did not record which server sent the link. So the
-- proof is withdrawn wherever a link was sent after one of the person's workspaces had saved a mail server. The request
-- counts, because a reset made after leaving every workspace is in no audit log. The first account was never unproven,
-- so a server that it saved itself does not count against it.
UPDATE "User" u SET unproven = true
WHERE u."passwordHash" IS NOT NULL AND EXISTS (
  SELECT FROM "AuditEntry" asked
  JOIN "AuditEntry" saved ON saved."workspaceId" = asked."workspaceId" AND saved.action = 'mail_server.updated' AND saved.at <= asked.at
  WHERE asked.action = 'account.reset_requested' AND asked."targetId" = u.id AND asked.summary NOT LIKE '%. No link was sent%'
    AND (saved."actorId" IS DISTINCT FROM u.id OR u."createdAt" > (SELECT min("createdAt") FROM "User"))
);
