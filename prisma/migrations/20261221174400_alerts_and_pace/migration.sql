-- AlterTable
ALTER TABLE "Delivery" ADD COLUMN     "unfinishedTries" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "SendPace" (
    "key" TEXT NOT NULL,
    "fullAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "SendPace_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "WorkspaceNotificationRule" (
    "workspaceId" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "destinationId" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,

    CONSTRAINT "WorkspaceNotificationRule_pkey" PRIMARY KEY ("workspaceId","type","destinationId")
);

-- CreateTable
CREATE TABLE "OwnerAlert" (
    "eventId" TEXT NOT NULL,
    "dueAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "attemptCount" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "OwnerAlert_pkey" PRIMARY KEY ("eventId")
);

-- AddForeignKey
ALTER TABLE "WorkspaceNotificationRule" ADD CONSTRAINT "WorkspaceNotificationRule_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

