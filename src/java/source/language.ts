// The languages whose source is read, by the suffixes of their files.

export const SOURCE_SUFFIXES = { java: '.java', kotlin: '.kt', scala: '.scala', groovy: '.groovy' } as const;

export type Language = keyof typeof SOURCE_SUFFIXES;

export function languageOf(fileName: string): Language | undefined {
  return (Object.keys(SOURCE_SUFFIXES) as Language[]).find((language) => fileName.endsWith(SOURCE_SUFFIXES[language]));
}
