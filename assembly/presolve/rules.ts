// One bit for each rule, so that a test can run a rule on its own.

/** Empty rows, and limits that the bounds alone keep a row within. */
export const REDUNDANT_ROWS: i32 = 1 << 0;
export const SINGLETON_ROWS: i32 = 1 << 1;
export const FORCING_ROWS: i32 = 1 << 2;
export const PARALLEL_ROWS: i32 = 1 << 3;
export const DEPENDENT_ROWS: i32 = 1 << 4;
export const FIXED_COLUMNS: i32 = 1 << 5;
/** Dual fixing: empty columns, and those that no row keeps from their cheaper bound. */
export const UNOPPOSED_COLUMNS: i32 = 1 << 6;
export const DOMINATED_COLUMNS: i32 = 1 << 7;
export const PARALLEL_COLUMNS: i32 = 1 << 8;
export const SLACK_COLUMNS: i32 = 1 << 9;
export const FREE_COLUMNS: i32 = 1 << 10;
export const DOUBLETON_EQUATIONS: i32 = 1 << 11;
/** Rows made redundant by the bounds that other rows imply, and tighter bounds for integers. */
export const BOUND_TIGHTENING: i32 = 1 << 12;
