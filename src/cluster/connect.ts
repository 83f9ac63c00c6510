import type { Redis, RedisOptions } from "ioredis";
import { InputError } from "../input/errors";
import { within } from "../parallel/waiting";

/** Redis or the workers cannot be reached, or the packages that speak to them are missing. */
export class ClusterError extends InputError {
  override readonly name: string = "ClusterError";
}

/** A server that takes longer than this to answer at first is reported as unreachable. */
const CONNECT_MILLISECONDS = 3000;
/** The pause between attempts to reconnect. */
const RECONNECT_MILLISECONDS = 200;

/** Two connections, since one that has subscribed can do nothing else. Both reconnect by themselves. */
export interface Link {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  readonly subscriber: Redis;
  /** The server, for messages: without the user and the password. */
  readonly address: string;
  close(): void;
}

/** The message never quotes the URL, which may hold a password. */
export function checkUrl(place: string, url: unknown): URL {
  const parsed = typeof url === "string" && URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.hostname && /^rediss?:$/.test(parsed.protocol) && /^\/?\d*$/.test(parsed.pathname)) return parsed;
  throw new InputError(`${place} must be a URL of the form redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss://…`);
}

async function loadPeers() {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (cause) {
    if (!/MODULE_NOT_FOUND/.test(`${(cause as NodeJS.ErrnoException).code}`)) throw cause;
    throw new ClusterError("A cluster needs two more packages: npm install bullmq ioredis", { cause });
  }
}

/** Why a connection could not be made, if it could not. */
async function open(redis: Redis): Promise<string | undefined> {
  const failed = new Promise<string>((resolve) =>
    redis.on("error", (error: NodeJS.ErrnoException) => resolve(error.message || `${error.code}`)),
  );
  const ready = new Promise<true>((resolve) => redis.once("ready", () => resolve(true)));
  const outcome = await within(CONNECT_MILLISECONDS, Promise.race([ready, failed]));
  return outcome === true ? undefined : (outcome ?? `no answer in ${CONNECT_MILLISECONDS / 1000} seconds`);
}

/** Fails at the first refusal: only a server that has once answered is waited for. */
export async function connect(url: URL, options: Pick<RedisOptions, "enableOfflineQueue" | "commandTimeout">) {
  const [bullmq, { Redis }] = await loadPeers();
  const settings = { maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MILLISECONDS, disconnectTimeout: 0 };
  const clients = [new Redis(url.href, { ...settings, ...options }), new Redis(url.href, settings)];
  // Each queue listens on the connection, and there is one for every worker or solve.
  clients[0].setMaxListeners(0);
  const link: Link = {
    bullmq,
    redis: clients[0],
    subscriber: clients[1],
    address: `${url.protocol}//${url.host}${url.pathname}`,
    close() {
      for (const client of clients) client.disconnect();
    },
  };
  const reason = (await Promise.all(clients.map(open))).find(Boolean);
  if (reason === undefined) return link;
  link.close();
  throw new ClusterError(`Cannot reach Redis at ${link.address}: ${reason}`);
}
