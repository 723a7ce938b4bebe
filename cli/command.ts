import type { ParseArgsConfig, parseArgs } from "node:util";

export type Options = NonNullable<ParseArgsConfig["options"]>;

/** The values of a command's options, typed by their declarations. */
export type Flags<Declared extends Options> = ReturnType<typeof parseArgs<{ options: Declared }>>["values"];

/** What each file in commands/ exports. */
export type Command = {
  help: string;
  options: Options;
  takesArguments?: boolean;
  run(flags: Record<string, unknown>, words: string[]): Promise<void>;
};
