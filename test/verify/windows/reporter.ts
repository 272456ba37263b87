// A reporter for node:test that writes one line of JSON for each test that has ended.
import type { TestEvent } from 'node:test/reporters';
import { inspect } from 'node:util';

export interface Result {
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  /** The error, or the reason for the skip. */
  readonly detail?: string;
}

async function* report(events: AsyncIterable<TestEvent>): AsyncGenerator<string> {
  for await (const event of events) {
    const result = resultOf(event);
    if (result) yield `${JSON.stringify(result)}\n`;
  }
}

function resultOf({ type, data }: TestEvent): Result | undefined {
  if (type === 'test:fail') {
    const error: Error & { failureType?: string } = data.details.error;
    if (error.failureType === 'subtestsFailed') return undefined;
    return { name: data.name, outcome: 'failed', detail: inspect(error.cause ?? error, { depth: 0 }) };
  }
  if (type !== 'test:pass') return undefined;
  if (data.skip) return { name: data.name, outcome: 'skipped', detail: String(data.skip) };
  return data.details.type === 'suite' ? undefined : { name: data.name, outcome: 'passed' };
}

// Node imports a reporter, and takes the whole of a CommonJS module for its default export.
module.exports = report;
