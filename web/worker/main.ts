// All that takes time happens here, so that the page never waits. It is also the only code that imports dikin.
import { FileError } from "dikin";
import { cutDown } from "./cutting";
import { explainInfeasible, list, solutionFile, solve, stop } from "./solving";

const services = { solve, stop, explainInfeasible, list, solutionFile, cutDown };

export type Services = typeof services;

export interface Request {
  readonly id: number;
  readonly service: keyof Services;
  readonly argument: unknown;
}

export interface Failure {
  readonly message: string;
  /** Where a model file is wrong. */
  readonly line?: number | undefined;
}

/** Any number of events, then a value or a failure. */
export type Reply = { readonly id: number } & ({ event: unknown } | { value: unknown } | { failure: Failure });

self.onmessage = async ({ data: { id, service, argument } }: MessageEvent<Request>) => {
  const send = (reply: Reply): void => postMessage(reply);
  try {
    send({ id, value: await services[service](argument as never, (event) => send({ id, event })) });
  } catch (error) {
    const line = error instanceof FileError ? error.line : undefined;
    send({ id, failure: { message: error instanceof Error ? error.message : `${error}`, line } });
  }
};
