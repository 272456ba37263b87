// What an `import` line of Java, Kotlin, Scala or Groovy names.

/** Both are dotted. Of a member's import it gives the class, and of several classes the first. */
export function importedIn(
  line: string,
): { readonly className: string } | { readonly packageName: string } | undefined {
  const bare = line.replaceAll('`', '').replace(/\{\s*/, '');
  const [, isStatic, name] = /^import\s+(static\s+)?([\p{L}\p{N}_$]+(?:\.[\p{L}\p{N}_$*]+)+)/u.exec(bare) ?? [];
  if (!name) return undefined;
  const parts = name.split('.');
  const end = isStatic ? parts.length - 1 : 1 + parts.findLastIndex((it) => /^\p{Lu}/u.test(it));
  return end > 0 ? { className: parts.slice(0, end).join('.') } : { packageName: parts.slice(0, -1).join('.') };
}
