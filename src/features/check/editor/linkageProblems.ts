// A check in the Problems view: each finding on the user's own call, or else on the line of its dependency.
import * as vscode from 'vscode';
import { escapeControls } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import { rowAt } from '../../../editor/classes/rows';
import type { Services } from '../../../editor/services';
import { topOf } from '../../../projects/textPlace';
import type { Finding, FindingGroup, WarningGroup } from '../check';
import type { Places, SourcePlace, TextPlace } from '../places';
import { describeWarnings } from '../warningWords';
import { adviceOn, byNeed, describeFinding, describeGroup, describeSite } from '../wording';
import { rangeOf, stepsOf, withoutPackage } from './steps';

export interface ShownGroup {
  readonly group: FindingGroup | WarningGroup;
  readonly places: Places;
}

/** A group that fails the check. */
export interface ShownError {
  readonly group: FindingGroup;
  /** The build file of its module. */
  readonly origin?: string;
  readonly diagnostics: readonly vscode.Diagnostic[];
  /** Those of its diagnostics, and its dependency's line. */
  readonly locations: readonly vscode.Location[];
}

/** About the whole check. It stands at the top of the first build file. */
export type Note = readonly [text: string, severity: vscode.DiagnosticSeverity];

interface Marked {
  readonly location: vscode.Location;
  readonly diagnostic: vscode.Diagnostic;
}

/** A longer message would hide the other problems. Check Linkage lists all. */
const NAMED_NEEDS = 2;

const locationOf = (place: TextPlace): vscode.Location =>
  new vscode.Location(vscode.Uri.file(place.file), rangeOf(place));

export class LinkageProblems implements vscode.Disposable {
  errors: readonly ShownError[] = [];
  private readonly collection = vscode.languages.createDiagnosticCollection('jardive');
  private marked: readonly Marked[] = [];

  constructor(private readonly services: Services) {}

  show(groups: readonly ShownGroup[], notes: readonly Note[]): void {
    const origin = this.services.roots.projects.known.at(0)?.origin.file;
    const all = groups.map((shown) => ({ ...shown, marked: this.marksOf(shown, origin) }));
    this.errors = all.flatMap(({ group, places, marked }) => {
      if ('warning' in group) return [];
      const dependency = places.dependencyOf(group);
      return {
        group,
        origin: places.originOf(group),
        diagnostics: marked.map(({ diagnostic }) => diagnostic),
        locations: [...marked.map(({ location }) => location), ...(dependency ? [locationOf(dependency)] : [])],
      };
    });
    const noted = origin ? notes.map(([text, severity]) => mark(topOf(origin), [text], severity)) : [];
    this.marked = [...all.flatMap(({ marked }) => marked), ...noted];
    this.publish();
  }

  areIn(uri: vscode.Uri): boolean {
    return this.collection.has(uri);
  }

  dispose(): void {
    this.marked = [];
    this.collection.dispose();
  }

  private publish(): void {
    const byFile = groupBy(this.marked, ({ location }) => location.uri.toString());
    this.collection.clear();
    for (const same of byFile.values()) {
      this.collection.set(
        same[0].location.uri,
        same.map(({ diagnostic }) => diagnostic),
      );
    }
  }

  /** One for each line that has some of the group's findings. */
  private marksOf({ group, places }: ShownGroup, someOrigin = group.needer.address.file): Marked[] {
    const dependency = places.dependencyOf(group);
    const fallback = dependency ?? topOf(places.originOf(group) ?? someOrigin);
    const placed = group.findings.flatMap((finding) => {
      const calls: (TextPlace & Partial<SourcePlace>)[] = places.callsOf(finding);
      return (calls.length > 0 ? calls : [fallback]).map((place: (typeof calls)[number]) => ({ finding, place }));
    });
    return [...groupBy(placed, ({ place }) => `${place.start.line} ${place.file}`).values()].map((same) => {
      const [{ place }] = same;
      // The way that is shown is that of the first.
      const findings = same.map(({ finding }) => finding).sort((a, b) => (a.path?.length ?? 0) - (b.path?.length ?? 0));
      const lines = [
        ...messageOf(group, findings),
        ...(place.isOutdated ? ['this file has changed since it was compiled'] : []),
      ];
      const { Warning, Error } = vscode.DiagnosticSeverity;
      const marked = mark(place, lines, 'warning' in group ? Warning : Error);
      const library = group.lacker?.via ? group.lacker : group.needer;
      marked.diagnostic.code = 'warning' in group ? group.warning : findings[0].error;
      marked.diagnostic.relatedInformation = [
        ...this.wayTo(findings[0], places, place),
        ...(dependency && place !== dependency && library.via
          ? [related(locationOf(dependency), `${library.label} comes from here`)]
          : []),
      ];
      return marked;
    });
  }

  /** Nothing if it would only repeat the marked line. */
  private wayTo(finding: Finding, places: Places, marked: TextPlace): vscode.DiagnosticRelatedInformation[] {
    const steps = stepsOf(finding).map((step) => ({ step, place: places.ofSite(step.site) }));
    if (steps.length === 1 && steps[0].place?.file === marked.file) return [];
    return steps.map(({ step, place }) => {
      const location = place ? locationOf(place) : rowAt(step.site.address, step.location);
      return related(location, describeSite(step.site, withoutPackage));
    });
  }
}

function messageOf(group: ShownGroup['group'], findings: readonly Finding[]): string[] {
  const needs = byNeed(findings).map(([first]) => describeFinding(first, withoutPackage));
  const more = needs.length > NAMED_NEEDS ? `; and ${needs.length - NAMED_NEEDS} more` : '';
  const named = needs.slice(0, NAMED_NEEDS).join('; ') + more;
  if ('warning' in group) return [describeWarnings(group), named];
  return [describeGroup({ ...group, findings }), named, ...adviceOn(group, group.findings)];
}

function mark(place: TextPlace, lines: readonly string[], severity: vscode.DiagnosticSeverity): Marked {
  const location = locationOf(place);
  const diagnostic = new vscode.Diagnostic(location.range, lines.map(escapeControls).join('\n'), severity);
  diagnostic.source = 'Jardive';
  return { location, diagnostic };
}

function related(location: vscode.Location, message: string): vscode.DiagnosticRelatedInformation {
  return new vscode.DiagnosticRelatedInformation(location, escapeControls(message));
}
