// The package that a source file of Java, Kotlin, Groovy or Scala declares.

/** Scala may declare a package in several steps. */
const PACKAGE = /^\s*package\s+(?!object\b)([\p{L}\p{N}_$.`]+)/gmu;

/** With slashes. */
export function declaredPackage(source: string): string {
  const code = source.replace(/\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""/g, '');
  return [...code.matchAll(PACKAGE)].map(([, name]) => name.replaceAll('`', '').replaceAll('.', '/')).join('/');
}
