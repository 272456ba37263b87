// The languages whose source is read, by the suffixes of their files.

const SOURCE_SUFFIXES = { java: '.java', kotlin: '.kt', scala: '.scala', groovy: '.groovy' } as const;

export type Language = keyof typeof SOURCE_SUFFIXES;

export function languageOf(fileName: string): Language | undefined {
  return (Object.keys(SOURCE_SUFFIXES) as Language[]).find((language) => fileName.endsWith(SOURCE_SUFFIXES[language]));
}

/** Any other name stays as it is. */
export function withoutSourceSuffix(fileName: string): string {
  const language = languageOf(fileName);
  return language ? fileName.slice(0, -SOURCE_SUFFIXES[language].length) : fileName;
}
