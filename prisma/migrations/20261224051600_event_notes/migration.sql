CREATE TABLE "EventNote" (
    "id" TEXT NOT NULL,
    "eventId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "EventNote_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "EventNote_eventId_idx" ON "EventNote"("eventId");

ALTER TABLE "EventNote" ADD CONSTRAINT "EventNote_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "DomainNote" ADD COLUMN "eventId" TEXT, ADD COLUMN "eventSummary" TEXT;

-- The note of each acknowledgement becomes its event's first note, and goes on the timelines of its domains.
INSERT INTO "EventNote" ("id", "eventId", "text", "author", "createdAt")
SELECT 'note_' || substr("id", 5), "id", "note", coalesce("acknowledgedBy", 'Someone'), "acknowledgedAt"
FROM "Event" WHERE "note" IS NOT NULL AND "acknowledgedAt" IS NOT NULL;

INSERT INTO "DomainNote" ("id", "domainId", "text", "author", "createdAt", "action", "eventId", "eventSummary")
SELECT DISTINCT ON (d."id", n."createdAt", n."text")
       'note_' || md5(n."id" || d."id"), d."id", n."text", n."author", n."createdAt", 'noted_event', e."id", e."summary"
FROM "EventNote" n JOIN "Event" e ON e."id" = n."eventId"
JOIN "Domain" d ON d."workspaceId" = e."workspaceId" AND d."name" = ANY(e."domains")
ORDER BY d."id", n."createdAt", n."text", e."occurredAt" DESC;
