// Lets a test hold on every operating system, and take the branches that are written for another.
import { sep } from 'node:path';
import type { TestContext } from 'node:test';

/** Text as it would be on Linux: paths on disk are printed with the system's own separator. */
export function slashed(text: string): string {
  return text.replaceAll(sep, '/');
}

/** Until the test ends. Node's own modules go on as they were loaded. */
export function pretendPlatform(context: TestContext, platform: NodeJS.Platform): void {
  const actual = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  context.after(() => Object.defineProperty(process, 'platform', { value: actual }));
}
