export const T: Record<string, number> = JSON.parse(globalThis.process?.env.T ?? "{}");
