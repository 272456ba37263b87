// Where the classes of a dependency are: in the repository, at a path of the system, or in another module of the build.
import { dirname, join } from 'node:path';
import { type Address, fileAddress } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { lacksClasses, usualSources } from '../compiled';
import { type Gap, formatCoordinates, gapIn } from '../resolution';
import type { Artifact } from './artifact';
import type { GraphNode } from './collect';
import type { Module } from './inherit';
import type { Models } from './models';
import type { NamedPath } from './privateValues';

/** Where a library's classes are, why that is not known, or both. */
export interface Location {
  readonly address?: Address;
  readonly isAbsent?: boolean;
  readonly gap?: Gap;
}

/** These are the module's own classes, as the war and the EJB plugins attach them. */
const PLAIN_CLASSIFIERS = ['', 'classes', 'client'];

// Every module that needs another asks about it.
const locations = new WeakMap<Artifact, Location>();
const uncompiled = new WeakMap<Module, { main?: boolean; test?: boolean }>();

export function locate({ declaration, artifact, namedIn }: GraphNode, models: Models): Location {
  if (declaration.scope === 'system') {
    const { files } = models;
    const name = formatCoordinates(artifact);
    const { path, shown } = models.settings.privateValues.pathOf('.', declaration.systemPath ?? '');
    if (!files.mayRead(path)) return { gap: files.refusal(namedIn, `the <systemPath> of ${name}`, path, shown) };
    if (files.hasFile(path)) return { address: fileAddress(path) };
    return { gap: gapIn(shown, 'invalid', `no such file, though it is the <systemPath> of ${name}`) };
  }
  let location = locations.get(artifact);
  if (location) return location;
  const module = models.moduleOf(artifact);
  if (module) {
    location = inModule(module, artifact, models);
  } else {
    const path = models.locate(artifact, namedIn);
    // A gap may lie in the POM that asks, which differs from one module to the next.
    if (typeof path !== 'string') return { gap: path };
    location = { address: fileAddress(path) };
  }
  locations.set(artifact, location);
  return location;
}

/** A folder of `<build>`, such as `outputDirectory`. */
export function buildFolder({ interpolate }: Module, name: string, { settings }: Models): NamedPath {
  return settings.privateValues.pathOf('.', interpolate(`\${project.build.${name}}`));
}

/** Whether the sources of a module's `main` or `test` have no classes yet. */
export function isUncompiled(module: Module, set: 'main' | 'test', models: Models): boolean {
  const known = uncompiled.get(module) ?? {};
  uncompiled.set(module, known);
  const [source, output] =
    set === 'test' ? ['testSourceDirectory', 'testOutputDirectory'] : ['sourceDirectory', 'outputDirectory'];
  return (known[set] ??= lacksClasses(
    [buildFolder(module, source, models).path, ...usualSources(dirname(module.pom.file), set)],
    [buildFolder(module, output, models).path],
    models.files,
  ));
}

/** Until a jar with a classifier is packaged, Maven takes the module's classes for it, which it need not hold. */
function inModule(module: Module, artifact: Artifact, models: Models): Location {
  const { files, reveal } = models;
  const classifier = reveal(artifact.classifier ?? '');
  if (classifier === 'tests') return moduleOutput(module, true, models);
  if (PLAIN_CLASSIFIERS.includes(classifier)) return moduleOutput(module, false, models);
  const { path, shown } = buildFolder(module, 'directory', models);
  if (!files.mayRead(path)) return { gap: files.refusal(module.pom.file, 'its build folder', path, shown) };
  // The jar plugin goes by the final name, and the shade plugin by the coordinates.
  const jar = ['${project.build.finalName}', '${project.artifactId}-${project.version}']
    .map((name) => join(path, `${reveal(module.interpolate(name))}-${classifier}.jar`))
    .find((it) => files.mayRead(it) && files.hasFile(it));
  if (jar) return { address: fileAddress(jar) };
  const message = `the module ${module.artifact} has not packaged its jar with the classifier ${artifact.classifier}`;
  return {
    ...moduleOutput(module, false, models),
    gap: { ...gapIn(shown, 'not-found', message), mend: models.command('package -DskipTests') },
  };
}

/** A module without sources has nothing to compile, so its folder is not missed. */
function moduleOutput(module: Module, isTests: boolean, models: Models): Location {
  const { files } = models;
  const { file } = module.pom;
  const { path, shown } = buildFolder(module, isTests ? 'testOutputDirectory' : 'outputDirectory', models);
  if (!files.mayRead(path)) return { gap: files.refusal(file, 'its output folder', path, shown) };
  const gap = gapIn(shown, 'not-found', `the module ${module.artifact} is not compiled`);
  if (files.hasFolder(path))
    return {
      address: fileAddress(path),
      gap: isUncompiled(module, isTests ? 'test' : 'main', models) ? gap : undefined,
    };
  const sources = [
    join(file, isTests ? '../src/test' : '../src/main'),
    buildFolder(module, isTests ? 'testSourceDirectory' : 'sourceDirectory', models).path,
  ];
  const hasSources = sources.some((folder) => !files.mayRead(folder) || isFolder(folder));
  return { address: fileAddress(shown), isAbsent: true, gap: hasSources ? gap : undefined };
}
