-- AlterTable
ALTER TABLE "Connection" ADD COLUMN     "accountChangedAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Message" ADD COLUMN     "eventsDone" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "WorkTry" (
    "key" TEXT NOT NULL,
    "count" INTEGER NOT NULL DEFAULT 1,
    "startedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "WorkTry_pkey" PRIMARY KEY ("key")
);

