ALTER TABLE "Import" ADD COLUMN "leftOut" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN "warning" TEXT,
ADD COLUMN "comparison" JSONB;

CREATE TABLE "BillingDifference" (
    "importId" TEXT NOT NULL,
    "list" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "customer" TEXT,
    "billedExpiry" TEXT,
    "heldExpiry" TEXT,
    "connectionName" TEXT,

    CONSTRAINT "BillingDifference_pkey" PRIMARY KEY ("importId","list","name")
);

ALTER TABLE "BillingDifference" ADD CONSTRAINT "BillingDifference_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE CASCADE ON UPDATE CASCADE;
