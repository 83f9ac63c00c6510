import { startWorker } from "../../cluster";
import { waitFor } from "../../parallel/waiting";
import { type CommandContext, EXIT, type Reply } from "../command";

export default async function work({ flags, options, note }: CommandContext<{ redis: string }>): Promise<Reply> {
  const worker = await startWorker(flags.redis, { onNote: note });
  await waitFor(new Promise(() => {}), () => options.signal?.aborted);
  await worker.close();
  return { code: EXIT.proven, lines: [] };
}
