// What a tool for a coding agent is: a description for the model, arguments, and an answer in lines of plain text.
import { z } from 'zod';
import type { Call } from './call';

export interface Tool<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** For people, in a client's list of tools. */
  readonly title: string;
  /** For the model: when to call it, and what comes back. */
  readonly description: string;
  /** Its own. `page` is added. */
  readonly input: Shape;
  /** Default: little enough for a list that is mostly skimmed. */
  readonly pageSize?: number;
  /** It is stopped once a page is full, so it should do no work ahead. A `ProblemError` becomes the tool's error. */
  answer(call: Call, input: z.infer<z.ZodObject<Shape>>): AsyncIterable<string>;
}

/** Infers the types of the arguments from their schemas. */
export function defineTool<Shape extends z.ZodRawShape>(tool: Tool<Shape>): Tool {
  return tool;
}

/** For the tools that search. `Call.scope` takes it. */
export const WITHIN = {
  within: z
    .string()
    .optional()
    .describe('Search only here: an address, part of a jar\'s name such as "guava", "project" or "jdk".'),
};
