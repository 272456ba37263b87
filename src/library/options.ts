// Made by `npm run reference` from the operations' declarations. Change those, and not this file.
import type { RunOptions } from './types';

export interface OpenOptions {
  /** Read what a damaged archive still holds. */
  readonly salvage?: boolean;
  /** Code page of names that are not UTF-8. Default: `cp437`. */
  readonly nameEncoding?: string;
  /** The JDK whose classes others refer to, or none (default: the one that is found). */
  readonly jdk?: string;
  /** Tried in turn on encrypted zip and 7z archives. */
  readonly passwords?: readonly string[];
  /** The most worker threads (default: one for each core, at most 8). */
  readonly threads?: number;
  /** False reads everything, whatever the index that `jardive index` has built says. Default: `true`. */
  readonly index?: boolean;
  /** What is past one of these is refused. */
  readonly limits?: Limits;
}

export interface ProjectOptions extends Pick<OpenOptions, 'jdk'> {
  /** The project's compile, runtime or test class path. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). */
  readonly repository?: string;
  /** Cover the JDK's classes too. Needs `project`. */
  readonly withJdk?: boolean;
}

export interface WalkOptions extends OpenOptions, RunOptions {
  /** Folder depth on disk: 0 = only a folder's own files; -1 = no limit. Default: `-1`. */
  readonly folderDepth?: number;
  /** Archive depth: 0 = enter none, 1 = only the outermost; -1 = no limit. Default: `-1`. */
  readonly archiveDepth?: number;
  /** Follow all symbolic links on disk (default: only those to files, and only to find classes). */
  readonly followLinks?: boolean;
  /** Leave out the files, folders and entries that these globs match. */
  readonly exclude?: readonly string[];
  /** Take files with these suffixes for archives too. */
  readonly suffixes?: readonly string[];
  /** Each source is a project or a built program: cover its class path, in order, and not its files. */
  readonly project?: boolean;
  /** Cover the JDK's classes too. Needs `project`. */
  readonly withJdk?: boolean;
  /** A class path in Java's syntax or as a build tool prints it, or `@FILE`; give `[]` for the sources. */
  readonly classPath?: string;
  /** The project's compile, runtime or test class path. Needs `project`. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). Needs `project`. */
  readonly repository?: string;
  /** Run a Gradle build's own code to learn its class paths, and keep the answer. Needs `project`. */
  readonly askBuild?: boolean;
  /** Tell Gradle to download nothing. Needs `askBuild`. */
  readonly offline?: boolean;
  /** Look into every file, whatever its name, and take whatever is passed over for a problem. */
  readonly strict?: boolean;
}

export interface ReadClassOptions extends WalkOptions {
  /** The form in which a class is shown. */
  readonly view?: 'outline' | 'source' | 'decompiled' | 'bytecode';
  /** A name, or one overload: add(int, Object). <init> for constructors. */
  readonly member?: string;
  /** Only these lines, each with its number, such as 120-160. */
  readonly lines?: string;
  /** Cover the JDK's classes too. Needs `project`. Default: `true`. */
  readonly withJdk?: boolean;
}

export interface CheckOptions extends OpenOptions, RunOptions {
  /** Also list what does not fail the check. */
  readonly all?: boolean;
  /** The JVM's message, or a stack trace: give only the findings that explain it. */
  readonly error?: string;
  /** Where the program starts (default: its own classes, or its manifest's). */
  readonly main?: readonly string[];
  /** The Java release that it must run on (default: the project's). */
  readonly release?: number;
  /** Accept the findings in this file. */
  readonly baseline?: string;
  /** Write the findings to this file, for baseline. */
  readonly writeBaseline?: string;
  /** Changes nothing: a source always stands for its class path. */
  readonly project?: boolean;
  /** A class path in Java's syntax or as a build tool prints it, or `@FILE`; give `[]` for the sources. */
  readonly classPath?: string;
  /** The project's compile, runtime or test class path. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). */
  readonly repository?: string;
  /** Run a Gradle build's own code to learn its class paths, and keep the answer. */
  readonly askBuild?: boolean;
  /** Tell Gradle to download nothing. Needs `askBuild`. */
  readonly offline?: boolean;
  /** Look into every file, whatever its name, and take whatever is passed over for a problem. */
  readonly strict?: boolean;
}

export interface ClassPathOptions extends OpenOptions, RunOptions {
  /** Only the libraries with this in their coordinates. */
  readonly why?: string;
  /** Changes nothing: a source always stands for its class path. */
  readonly project?: boolean;
  /** A class path in Java's syntax or as a build tool prints it, or `@FILE`; give `[]` for the sources. */
  readonly classPath?: string;
  /** The project's compile, runtime or test class path. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). */
  readonly repository?: string;
  /** Run a Gradle build's own code to learn its class paths, and keep the answer. */
  readonly askBuild?: boolean;
  /** Tell Gradle to download nothing. Needs `askBuild`. */
  readonly offline?: boolean;
  /** List the JDK's files too, after the rest. */
  readonly withJdk?: boolean;
  /** Look into every file, whatever its name, and take whatever is passed over for a problem. */
  readonly strict?: boolean;
}

export interface CompareApiOptions extends OpenOptions, RunOptions {
  /** The path of a project or a built program; each change then has its `usedBy`. */
  readonly usedBy?: string;
  /** In place of `usedBy`: a class path in Java's syntax or as a build tool prints it, or `@FILE`. */
  readonly classPath?: string;
  /** Leave out the files, folders and entries that these globs match. */
  readonly exclude?: readonly string[];
  /** The project's compile, runtime or test class path. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). */
  readonly repository?: string;
  /** Run a Gradle build's own code to learn its class paths, and keep the answer. */
  readonly askBuild?: boolean;
  /** Tell Gradle to download nothing. Needs `askBuild`. */
  readonly offline?: boolean;
  /** Look into every file, whatever its name, and take whatever is passed over for a problem. */
  readonly strict?: boolean;
}

export interface CompareOptions extends OpenOptions, RunOptions {
  /** Give each change as a unified diff, with classes as source and manifests unfolded. */
  readonly patch?: boolean;
  /** Leave out what only a rebuild changes: dates, debug information, constant order. */
  readonly ignoreRebuild?: boolean;
  /** Folder depth on disk: 0 = only a folder's own files; -1 = no limit. Default: `-1`. */
  readonly folderDepth?: number;
  /** Archive depth: 0 = enter none, 1 = only the outermost; -1 = no limit. Default: `-1`. */
  readonly archiveDepth?: number;
  /** Follow all symbolic links on disk (default: only those to files, and only to find classes). */
  readonly followLinks?: boolean;
  /** Leave out the files, folders and entries that these globs match. */
  readonly exclude?: readonly string[];
  /** Take files with these suffixes for archives too. */
  readonly suffixes?: readonly string[];
  /** Each source is a project or a built program: cover its class path, in order, and not its files. */
  readonly project?: boolean;
  /** Cover the JDK's classes too. Needs `project`. */
  readonly withJdk?: boolean;
  /** The project's compile, runtime or test class path. Needs `project`. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). Needs `project`. */
  readonly repository?: string;
  /** Run a Gradle build's own code to learn its class paths, and keep the answer. Needs `project`. */
  readonly askBuild?: boolean;
  /** Tell Gradle to download nothing. Needs `askBuild`. */
  readonly offline?: boolean;
  /** Look into every file, whatever its name, and take whatever is passed over for a problem. */
  readonly strict?: boolean;
}

export interface DuplicatesOptions extends WalkOptions {
  /** Also resources that hide each other, such as logback.xml. */
  readonly resources?: boolean;
}

export interface ExtractOptions extends WalkOptions {
  /** Overwrite existing files, which are otherwise kept, each as a problem; with an incomplete result, only if `salvage` is given too. */
  readonly force?: boolean;
  /** Extract classes as Java source. */
  readonly decompile?: boolean;
}

export interface FindOptions extends WalkOptions {
  /** What a name must match (default: every name matches). */
  readonly name?: string;
  /** How `name` is matched; a regex is in Java's syntax. Needs `name`. Default: `contains`. */
  readonly match?: 'contains' | 'starts' | 'exact' | 'regex' | 'glob';
  /** Match the whole path inside the archive, not its last component. Needs `name`. */
  readonly wholePath?: boolean;
  /** Ignore case in names. Needs `name`. */
  readonly ignoreCase?: boolean;
  /** Only what contains this text. */
  readonly content?: string | ContentOptions;
  /** Find the text only as whole words. Needs `content`. */
  readonly wholeWord?: boolean;
  /** Search only the archives that hold this class. */
  readonly inJarOf?: string;
  /** The checksums that each match is to have. */
  readonly checksums?: readonly ('md5' | 'sha1' | 'sha256')[];
}

export interface InfoOptions extends OpenOptions, RunOptions {
  /** The local Maven repository (default: the one in Maven's settings). */
  readonly repository?: string;
}

export interface LibrariesOptions extends WalkOptions {
  /** The local Maven repository (default: the one in Maven's settings). */
  readonly repository?: string;
}

export interface UsagesOptions extends WalkOptions {
  /** The sources are one class path. Give only the uses that its program reaches, each with its `path`. */
  readonly paths?: boolean;
  /** Where the program starts (default: its own classes, or its manifest's). Needs `paths`. */
  readonly main?: readonly string[];
  /** The project's compile, runtime or test class path. Needs `project` or `paths`. Default: `test`. */
  readonly scope?: 'compile' | 'runtime' | 'test';
  /** The local Maven repository (default: the one in Maven's settings). Needs `project` or `paths`. */
  readonly repository?: string;
  /** Run a Gradle build's own code to learn its class paths, and keep the answer. Needs `project` or `paths`. */
  readonly askBuild?: boolean;
}

export interface SubtypesOptions extends WalkOptions {
  /** Only those that name the class themselves. */
  readonly direct?: boolean;
}

export interface SymbolsOptions extends WalkOptions {
  /** How the term is matched; a regex is in Java's syntax. Default: `contains`. */
  readonly match?: 'contains' | 'starts' | 'exact' | 'regex' | 'glob';
  /** Ignore case (default: only if the term has no capital). */
  readonly ignoreCase?: boolean;
  /** Give only the best so many. */
  readonly limit?: number;
  /** Cover the JDK's classes too. Needs `project`. Default: `true`. */
  readonly withJdk?: boolean;
}

export interface WhichOptions extends WalkOptions {
  /** Cover the JDK's classes too. Needs `project`. Default: `true`. */
  readonly withJdk?: boolean;
}

export interface Limits {
  /** Archives within archives. Default: `32`. */
  readonly maxNesting?: number;
  /** Entries under one file on disk. Default: `2000000`. */
  readonly maxEntries?: number;
  /** Bytes inflated under one file, in times its size; at least 1 GiB. Default: `1100`. */
  readonly maxInflation?: number;
  /** MiB of an entry that is read whole, as a class or a manifest is. Default: `256`. */
  readonly maxOpenSize?: number;
  /** Seconds for one class in the decompiler. Default: `30`. */
  readonly maxDecompileTime?: number;
  /** MiB for the decompiler. Default: `1024`. */
  readonly maxDecompileMemory?: number;
}

export interface ContentOptions {
  /** The text to find in the content. */
  readonly text: string;
  /** The text is a Java regex. */
  readonly regex?: boolean;
  /** Ignore case in the content. */
  readonly ignoreCase?: boolean;
  /** Find the text only as whole words. */
  readonly wholeWord?: boolean;
  /** The most hits in each match; may be `Infinity`. Default: `1`. */
  readonly maxHits?: number;
  /** The lines of text to give before and after each hit. */
  readonly context?: number;
  /** Encoding of text without a byte-order mark (default: as declared, or detected). */
  readonly encoding?: string;
}
