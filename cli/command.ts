import { parseArgs } from 'node:util';
import * as v from 'valibot';

export interface Command {
  /** One line for the list of commands. */
  summary: string;
  help: string;
  /** Gives the exit code. */
  run(args: string[]): Promise<number>;
}

/** The command line is wrong, as opposed to the work having failed. */
export class UsageError extends Error {}

export type Flags = Record<string, string | undefined>;

/** Reads flags that each take a value. Throws a `UsageError` for anything else. */
export function parseFlags(args: string[], names: string[]): Flags {
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' as const }]));
  try {
    return parseArgs({ args, options }).values;
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export function wholeNumber(flag: string, text: string, least: number, most: number): number {
  const schema = v.pipe(v.string(), v.digits(), v.transform(Number), v.minValue(least), v.maxValue(most));
  const parsed = v.safeParse(schema, text);
  if (!parsed.success) throw new UsageError(`--${flag} needs a whole number from ${least} to ${most}, not "${text}"`);
  return parsed.output;
}

/** Lays out help in two columns. */
export function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}
