import type { Command } from "../command";

export const APPLICATION_COMMANDS: readonly Command[] = [];
