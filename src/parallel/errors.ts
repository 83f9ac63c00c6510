// Errors as plain data, since a copy between threads or machines would lose their class.
import { InputError, MemoryError } from "../input/errors";

export interface PlainError {
  readonly name: string;
  readonly message: string;
  readonly bytes?: number;
}

export function flattenError(error: unknown): PlainError {
  if (error instanceof MemoryError) return { name: error.name, message: error.message, bytes: error.bytes };
  return error instanceof Error ? { name: error.name, message: error.message } : { name: "Error", message: `${error}` };
}

export function reviveError({ name, message, bytes }: PlainError): Error {
  if (bytes !== undefined) return Object.assign(new MemoryError(bytes), { message });
  return name === "InputError" ? new InputError(message) : Object.assign(new Error(message), { name });
}
