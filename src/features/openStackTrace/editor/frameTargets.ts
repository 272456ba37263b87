// Where frames lead: to the workspace's own source if it has one, else into the right copy of the class.
import * as vscode from 'vscode';
import { type Address, archiveOf, fileAddress, formatAddress } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import { baseName } from '../../../archive/names';
import type { Problem } from '../../../archive/problem';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import { openTextOf } from '../../../editor/ownCode/ownFiles';
import { chooseCopy } from '../../../editor/pickers/chooseCopy';
import { fileOfUri, uriOfFile } from '../../../editor/roots/fileUri';
import { defaultScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { folderPart } from '../../../editor/wording';
import type { ReportOptions } from '../../../engine/report';
import { dottedName } from '../../../java/className';
import { declaredPackage } from '../../../java/source/declaredPackage';
import type { StackFrame } from '../../../java/stackFrame';
import { classPathOf } from '../../../projects/resolution';
import { type ResolvedFrame, resolveFrames } from '../openStackTrace';

export interface FrameTarget extends ResolvedFrame {
  /** The copies are source files of the workspace. */
  readonly isOwn: boolean;
  /** Where it leads in each of those, by file. */
  readonly lines?: ReadonlyMap<string, number>;
}

/** Serves one trace, and so asks only once which of several archives its frames ran in. */
export class FrameTargets {
  private readonly chosenArchives = new Set<string>();

  constructor(
    private readonly services: Services,
    private readonly classes: ClassDocuments,
  ) {}

  async resolve(
    frames: readonly StackFrame[],
    options: ReportOptions,
  ): Promise<{ targets: FrameTarget[]; problems: Problem[] }> {
    const sources = await ownSources(frames);
    const others = frames.filter((_, index) => sources[index].length === 0);
    const { resolved = [], problems = [] } = others.length > 0 ? await this.inArchives(others, options) : {};
    const own = await this.inSources(frames, sources);
    const targets = own.map((target) => (target.copies.length > 0 ? target : { ...resolved.shift()!, isOwn: false }));
    return { targets, problems };
  }

  /** `callee` is the method of the frame above, which tells apart the statements of one line. */
  async open(target: FrameTarget, callee: string | undefined, options: vscode.TextDocumentShowOptions): Promise<void> {
    const { frame, isOwn, isOtherBuild } = target;
    const address = await this.choose(target);
    if (!address) return;
    if (isOwn) return openSource(uriOfFile(address.file), target.lines?.get(address.file), options);
    // In another build that line holds some other statement.
    const line = isOtherBuild ? undefined : frame.line;
    const location = { member: { name: frame.method }, line, callee };
    await this.classes.open(address, location, options);
  }

  /** Of several files that have a frame's class, only those count that can have its line, if any can. */
  private async inSources(frames: readonly StackFrame[], sources: readonly vscode.Uri[][]): Promise<FrameTarget[]> {
    const { engine, roots } = this.services;
    const all = sources.flatMap((uris, index) => uris.map((uri) => ({ index, path: fileOfUri(uri) })));
    if (all.length > 0) await roots.projects.all();
    const places = frames.map((): { path: string; isOtherBuild: boolean; line: number }[] => []);
    for (const [path, same] of groupBy(all, (it) => it.path)) {
      const module = roots.projects.moduleOf(path);
      const request = {
        path,
        open: openTextOf(path),
        classPath: module?.entries ?? [],
        frames: same.map(({ index }) => frames[index]),
      };
      const found = await engine.browse('framesInOwnFile', request).result();
      for (const [at, { index }] of same.entries()) places[index].push({ path, ...found[at] });
    }
    return frames.map((frame, index) => {
      const isOtherBuild = places[index].every((it) => it.isOtherBuild);
      const best = places[index].filter((it) => it.isOtherBuild === isOtherBuild);
      const lines = new Map(best.map(({ path, line }) => [path, line]));
      return { frame, copies: [...lines.keys()].map(fileAddress), isOwn: true, isOtherBuild, lines };
    });
  }

  private async inArchives(frames: readonly StackFrame[], options: ReportOptions): ReturnType<typeof resolveFrames> {
    const { engine, roots } = this.services;
    const scope = await defaultScope(roots).scope({ withJdk: true });
    const classPath = roots.projects.known.flatMap(classPathOf);
    return resolveFrames(engine, scope, frames, { ...options, classPath, jdk: resolveOptions() });
  }

  private async choose({ frame, copies }: FrameTarget): Promise<Address | undefined> {
    const holderOf = (address: Address): string => formatAddress(archiveOf(address) ?? address);
    const known = copies.find((address) => this.chosenArchives.has(holderOf(address)));
    if (known) return known;
    const offered = copies.map((address) => ({ address }));
    const chosen = await chooseCopy(dottedName(frame.className), offered);
    if (chosen && copies.length > 1) this.chosenArchives.add(holderOf(chosen));
    return chosen;
  }
}

/** With nothing selected, since the next key would overwrite it. */
async function openSource(uri: vscode.Uri, line = 1, options: vscode.TextDocumentShowOptions): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const { lineNumber, firstNonWhitespaceCharacterIndex } = document.lineAt(Math.min(line, document.lineCount) - 1);
  const start = new vscode.Position(lineNumber, firstNonWhitespaceCharacterIndex);
  await vscode.window.showTextDocument(document, { ...options, selection: new vscode.Range(start, start) });
}

/** Any other name could be read as a glob. */
const PLAIN_NAME = /^[\p{L}\p{N}_$-]+\.\w+$/u;
const BUILD_OUTPUT = /(^|\/)(target|build|out|bin|node_modules)\//;

/** For each frame, the workspace's files that it was compiled from. A copy in a build's output counts only if there is no other. */
async function ownSources(frames: readonly StackFrame[]): Promise<vscode.Uri[][]> {
  const files = await filesNamed(new Set(frames.map(fileNameOf).filter((name) => PLAIN_NAME.test(name))));
  // Only Java's convention ties a folder to a package, so the files themselves are asked.
  const packages = await Promise.all(files.map(packageOf));
  return frames.map((frame) => {
    const folder = folderPart(frame.className);
    const found = files.filter(({ path }, at) => baseName(path) === fileNameOf(frame) && packages[at] === folder);
    const written = found.filter((uri) => !BUILD_OUTPUT.test(vscode.workspace.asRelativePath(uri, false)));
    return written.length > 0 ? written : found;
  });
}

function fileNameOf({ file, className }: StackFrame): string {
  return file ?? `${baseName(className).replace(/(?<=.)\$.*/, '')}.java`;
}

async function filesNamed(names: ReadonlySet<string>): Promise<vscode.Uri[]> {
  if (names.size === 0) return [];
  // A search on another file system waits for a provider, which may never come.
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
  const glob = `**/{${[...names].join(',')}}`;
  const found = await Promise.all(
    folders.map((folder) => vscode.workspace.findFiles(new vscode.RelativePattern(folder, glob))),
  );
  const distinct = new Map(found.flat().map((uri) => [uri.path, uri]));
  return [...distinct.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** With slashes. Nothing for a file that cannot be read. */
async function packageOf(uri: vscode.Uri): Promise<string | undefined> {
  const bytes = await vscode.workspace.fs.readFile(uri).then(undefined, () => undefined);
  return bytes && declaredPackage(new TextDecoder().decode(bytes));
}
