-- AlterTable
ALTER TABLE "Problem" ADD COLUMN     "assigneeId" TEXT;

-- AlterTable
ALTER TABLE "DomainNote" ADD COLUMN     "action" TEXT NOT NULL DEFAULT 'noted',
ADD COLUMN     "assignee" TEXT,
ADD COLUMN     "problemId" TEXT,
ADD COLUMN     "problemKind" TEXT,
ADD COLUMN     "until" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "MorningMessage" (
    "workspaceId" TEXT NOT NULL,
    "hour" INTEGER NOT NULL,
    "destinationIds" TEXT[],
    "lastDay" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "MorningMessage_pkey" PRIMARY KEY ("workspaceId")
);

-- CreateIndex
CREATE INDEX "Problem_assigneeId_idx" ON "Problem"("assigneeId") WHERE ("assigneeId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "DomainNote_problemId_idx" ON "DomainNote"("problemId") WHERE ("problemId" IS NOT NULL);

-- AddForeignKey
ALTER TABLE "Problem" ADD CONSTRAINT "Problem_assigneeId_fkey" FOREIGN KEY ("assigneeId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DomainNote" ADD CONSTRAINT "DomainNote_problemId_fkey" FOREIGN KEY ("problemId") REFERENCES "Problem"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MorningMessage" ADD CONSTRAINT "MorningMessage_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Each snooze and dismissal starts its problem's history, so that its note outlives a Reopen.
INSERT INTO "DomainNote" ("id", "domainId", "text", "author", "createdAt", "action", "problemId", "problemKind", "until")
SELECT 'note_' || substr("id", 5), "domainId", coalesce("note", ''), coalesce("handledBy", 'Someone'), "handledAt",
       CASE WHEN "dismissedAt" IS NULL THEN 'snoozed' ELSE 'dismissed' END, "id", "kind", "snoozedUntil"
FROM "Problem" WHERE "handledAt" IS NOT NULL;
