/** web/report-script.ts, as compiled by scripts/bundle.mjs. */
export declare const PAGE_SCRIPT: string;
