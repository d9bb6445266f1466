-- AlterTable
ALTER TABLE "Problem" ADD COLUMN     "announced" TEXT,
ADD COLUMN     "announcedAt" TIMESTAMPTZ(3),
ADD COLUMN     "deferredAt" TIMESTAMPTZ(3),
ADD COLUMN     "deferredFor" TEXT,
ADD COLUMN     "reopenedAt" TIMESTAMPTZ(3),
ADD COLUMN     "resolution" TEXT;

-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "link" TEXT,
ADD COLUMN     "mergedIntoId" TEXT;

-- CreateTable
CREATE TABLE "ProblemEvent" (
    "eventId" TEXT NOT NULL,
    "problemId" TEXT NOT NULL,

    CONSTRAINT "ProblemEvent_pkey" PRIMARY KEY ("eventId","problemId")
);

-- CreateTable
CREATE TABLE "StateRebuild" (
    "workspaceId" TEXT NOT NULL,
    "after" TEXT NOT NULL DEFAULT '',
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER NOT NULL,
    "startedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "StateRebuild_pkey" PRIMARY KEY ("workspaceId")
);

-- CreateIndex
CREATE INDEX "ProblemEvent_problemId_idx" ON "ProblemEvent"("problemId");

-- CreateIndex
CREATE INDEX "Problem_workspaceId_deferredFor_idx" ON "Problem"("workspaceId", "deferredFor") WHERE ("deferredFor" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Event_mergedIntoId_idx" ON "Event"("mergedIntoId") WHERE ("mergedIntoId" IS NOT NULL);

-- AddForeignKey
ALTER TABLE "ProblemEvent" ADD CONSTRAINT "ProblemEvent_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ProblemEvent" ADD CONSTRAINT "ProblemEvent_problemId_fkey" FOREIGN KEY ("problemId") REFERENCES "Problem"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The rules have changed, so every stored domain is judged again. Its summary tells of the problems that are open.
INSERT INTO "StateRebuild" ("workspaceId", "total") SELECT "workspaceId", count(*) FROM "Domain" GROUP BY 1;

UPDATE "Problem" SET "deferredFor" = 'rebuild', "deferredAt" = now() WHERE "closedAt" IS NULL;

INSERT INTO "ProblemEvent" ("eventId", "problemId") SELECT e."id", p."id" FROM "Problem" p JOIN "Event" e ON e."id" = p."eventId";
