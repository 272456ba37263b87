// `jardive libraries`: what is in this thing.
import { escapeControls, formatAddress } from '../../archive/address';
import { defineCommand } from '../../cli/command';
import { oneOf, toggle } from '../../cli/flags';
import type { Output } from '../../cli/output';
import { JSON_FLAG, SCOPE_FLAGS } from '../../cli/sharedFlags';
import { type Library, formatCoordinates, notesOn } from './identity';
import { libraries, sbom } from './libraries';
import { libraryRecord } from './record';

/** One very long name should not push every other line apart. */
const MAX_COLUMN = 60;

export const command = defineCommand({
  summary: 'List the libraries in archives and folders, or write an SBOM',
  usage: ['libraries [options] [PATH...]'],
  description: `Prints each library's coordinates, the Java release that its classes need, its address, and the evidence:
pom.properties, the repository path, an SBOM in the archive, an equal file in the local Maven or Gradle cache, the
manifest or the file name. --json adds the purl.`,
  flags: {
    cyclonedx: toggle('print a CycloneDX 1.6 software bill of materials, with hashes'),
    ...JSON_FLAG,
    ...SCOPE_FLAGS,
  },
  examples: [
    ['libraries app.ear', 'every library at any depth, also those that are shaded'],
    ['libraries --cyclonedx app.war > bom.json', 'an SBOM for a vulnerability scanner'],
  ],

  async run(invocation, flags, paths) {
    const { engine, output } = invocation;
    const { repository } = flags;
    const format = oneOf(flags, 'json', 'cyclonedx');
    const scope = await invocation.scope(paths, { usesRepository: true });
    if (format === 'cyclonedx') {
      const { json } = await invocation.runReport((options) => sbom(engine, scope, { ...options, repository }));
      output.line(Buffer.from(json).toString().trimEnd());
      return 'done';
    }
    const report = await invocation.runReport((options) => libraries(engine, scope, { ...options, repository }));
    if (format === 'json') for (const library of report.libraries) output.json(libraryRecord(library));
    else printTable(output, report.libraries);
    return 'done';
  },
});

function printTable(output: Output, found: readonly Library[]): void {
  const { paint } = output;
  const names = found.map((library) => escapeControls(formatCoordinates(library) ?? 'unknown'));
  const width = Math.min(
    MAX_COLUMN,
    names.reduce((widest, { length }) => Math.max(widest, length), 0),
  );
  for (const [position, library] of found.entries()) {
    const java = (library.java ? `Java ${library.java}` : '-').padEnd('Java 1.4'.length);
    const notes = paint(
      library.otherVersions.length > 0 ? 'changed' : 'dim',
      `(${escapeControls(notesOn(library).join('; '))})`,
    );
    output.line(
      `${names[position].padEnd(width)}  ${java}  ${paint('archive', formatAddress(library.address))}  ${notes}`,
    );
  }
  if (found.length === 0 && output.isInteractive) output.note('no libraries');
}
