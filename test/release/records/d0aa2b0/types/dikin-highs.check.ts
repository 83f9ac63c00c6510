import * as now from "dikin/highs";
import type * as then from "./highs.js";
export type { Highs, LegacyHighs, HighsBasisStatus, HighsColumn, HighsModelStatus, HighsOptions, LegacyHighsOptions, HighsRow, HighsSolution, LegacyHighsSolution, HighsValue, default } from "dikin/highs";
(now.default) satisfies typeof then.default;
