// What a manifest tells the JVM, or Spring Boot's launcher, about starting a jar, and whether that is a library.
import type { Attributes } from './manifest';

export interface Launch {
  /** The internal names of the main class and of agents. */
  readonly mains: readonly string[];
  /** The JDK's packages that it may use although they are closed, each with a final slash. */
  readonly exports: readonly string[];
}

export function launchOf(manifest: Attributes | undefined): Launch {
  const words = (...names: string[]): string[] => names.flatMap((name) => manifest?.get(name)?.match(/\S+/g) ?? []);
  const started = words('Start-Class');
  const mains = [
    ...(started.length > 0 ? started : words('Main-Class')),
    ...words('Premain-Class', 'Agent-Class', 'Launcher-Agent-Class'),
  ];
  return {
    mains: mains.map((name) => name.replaceAll('.', '/')),
    // A package that is open counts as exported while the program runs.
    exports: words('Add-Exports', 'Add-Opens').map((it) => `${it.slice(it.indexOf('/') + 1).replaceAll('.', '/')}/`),
  };
}

/** Whether a jar with these files carries the marks of a library that was published. */
export function isReleased(manifest: Attributes | undefined, files: readonly { readonly name: string }[]): boolean {
  const isLicence = ({ name }: { name: string }): boolean => /^(?:META-INF\/)?(?:LICEN[SC]E|NOTICE)[^/]*$/i.test(name);
  return manifest?.get('Bundle-SymbolicName') !== undefined || files.some(isLicence);
}
