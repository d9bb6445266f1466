export const MAX_IMPORT_MB = 20;
export const MAX_IMPORT_BYTES = MAX_IMPORT_MB * 2 ** 20;
export const MAX_IMPORT_ROWS = 2_000_000;
export const MAX_COLUMNS = 500;
export const MAX_LISTED_ERRORS = 1000;

export const FIELDS = ["name", "expiry", "tags", "customer"] as const;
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

/** What a row does: `repeated` names a domain that an earlier row named. */
export const EFFECTS = ["new", "changed", "unchanged", "repeated", "refused"] as const;
export type Effect = (typeof EFFECTS)[number];

export interface ImportRow {
  /** As a spreadsheet numbers it. */
  row: number;
  name: string;
  expiresOn?: string;
  tags: string[];
  customer?: string;
}

export interface RowError {
  row: number;
  message: string;
}
