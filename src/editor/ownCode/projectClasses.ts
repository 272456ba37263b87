// Class documents, except that a place in one of the project's own classes is shown in its source file.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import type { CodeLocation } from '../../java/source/locate';
import { ClassDocuments, type Target, toRange, unlessUnreadable } from '../classes/classDocuments';
import { beginOpening } from '../documents/tabs';
import { isVirtual, uriOfFile } from '../roots/fileUri';
import type { Services } from '../services';
import { unsavedTexts } from './ownFiles';

export class ProjectClasses extends ClassDocuments {
  constructor(private readonly project: Services) {
    super(project);
  }

  /** Without a location it is the class file that was asked for, and not code in it. */
  override async open(
    address: Address,
    location: CodeLocation | undefined,
    options: vscode.TextDocumentShowOptions,
  ): Promise<void> {
    if (!location || address.steps.length > 0) return super.open(address, location, options);
    const isWanted = beginOpening();
    const target = await this.ownTargetOf(address, [location]);
    if (!isWanted()) return;
    if (!target) return super.open(address, location, options);
    const start = target.ranges.at(0)?.start;
    // With nothing selected, since the next key would overwrite it.
    await vscode.window.showTextDocument(target.uri, {
      ...options,
      selection: start && new vscode.Range(start, start),
    });
  }

  override async targetFrom(from: vscode.Uri, address: Address, locations: readonly CodeLocation[]): Promise<Target> {
    return (await this.ownTargetOf(address, locations)) ?? super.targetFrom(from, address, locations);
  }

  /** Nothing for a class that has no source file in a project. It costs no decompiling. */
  async ownTargetOf(address: Address, locations: readonly CodeLocation[]): Promise<Target | undefined> {
    if (address.steps.length > 0 || isVirtual(address.file)) return undefined;
    const { engine, roots } = this.project;
    const request = { address, locations, within: roots.projects.allowed([]), unsaved: unsavedTexts() };
    const found = await engine.browse('locateInOwnSource', request).result().catch(unlessUnreadable);
    return found && { uri: uriOfFile(found.file), ranges: found.ranges.map(toRange) };
  }
}
