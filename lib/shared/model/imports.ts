export const MAX_IMPORT_MB = 20;
export const MAX_IMPORT_BYTES = MAX_IMPORT_MB * 2 ** 20;
export const MAX_UNPACKED_MB = 50;
export const MAX_UNPACKED_BYTES = MAX_UNPACKED_MB * 2 ** 20;
export const MAX_IMPORT_ROWS = 2_000_000;
export const MAX_COLUMNS = 500;
export const MAX_LISTED_ERRORS = 1000;
/** How many names one request may add or remove. */
export const MAX_NAMES = 1000;

export const FIELDS = ["name", "expiry", "tags", "customer", "renewBy", "autoRenew", "status", "registrar"] as const;
export type ImportField = (typeof FIELDS)[number];

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export const DATE_ORDER_LABELS: Record<DateOrder, string> = {
  dmy: "Day first",
  mdy: "Month first",
  ymd: "Year first",
};

/** What spreadsheets save in when they do not save Unicode. */
export const CODE_PAGES = {
  "windows-1252": "Western",
  macintosh: "Western, Mac",
  cp850: "Western, DOS",
  "windows-1250": "Central European",
  "iso-8859-2": "Central European, ISO",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-874": "Thai",
  shift_jis: "Japanese",
  gb18030: "Chinese, simplified",
  big5: "Chinese, traditional",
  "euc-kr": "Korean",
} as const;
export type CodePage = keyof typeof CODE_PAGES;
export const CODE_PAGE_IDS = Object.keys(CODE_PAGES) as [CodePage, ...CodePage[]];

/** What a row does: `repeated` names a domain that an earlier row named, and `left_out` is no live registration. */
export const EFFECTS = ["new", "changed", "unchanged", "repeated", "left_out", "refused"] as const;
export type Effect = (typeof EFFECTS)[number];

/** The statuses that a file can state. A row with one such as "cancelled" is left out instead. */
export const FILE_STATUSES = ["active", "expired", "suspended"] as const;
export type FileStatus = (typeof FILE_STATUSES)[number];

export const SUBDOMAIN_CHOICES = ["registration", "keep"] as const;
export type SubdomainChoice = (typeof SUBDOMAIN_CHOICES)[number];

/** What a column that is not read seems to hold. */
export const UNREAD_KINDS = ["dates", "names", "statuses", "yes_no", "other"] as const;
export type UnreadKind = (typeof UNREAD_KINDS)[number];

/** The lists of a billing comparison. */
export const DIFFERENCES = ["not_held", "not_billed", "dates_differ"] as const;
export type DifferenceList = (typeof DIFFERENCES)[number];

export interface ImportRow {
  /** As a spreadsheet numbers it. */
  row: number;
  name: string;
  expiresOn?: string;
  tags: string[];
  customer?: string;
  renewBy?: string;
  autoRenew?: boolean;
  status?: FileStatus;
  registrar?: string;
}

export interface RowError {
  row: number;
  message: string;
}
