// The JDK's classes alone, for the length of one piece of work.
import { fileAddress } from '../archive/address';
import type { ReadContext } from '../archive/readContext';
import { ClassLoader } from './classLoader';
import { OpenFiles } from './openFiles';

/** Without a JDK, the loader finds nothing. */
export async function withJdk<Result>(
  context: ReadContext,
  work: (jdk: ClassLoader) => Promise<Result>,
): Promise<Result> {
  const { findJdk } = await import('./jdk');
  const platform = findJdk(context.settings)?.classes.map((file) => ({ address: fileAddress(file), isJdk: true }));
  const jdk = new ClassLoader(platform ?? [], new OpenFiles(context));
  try {
    return await work(jdk);
  } finally {
    jdk.files.close();
  }
}
