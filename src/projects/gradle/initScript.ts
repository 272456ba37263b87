// The script that has Gradle describe a build. Into its own folder it writes one `Report` for each build, each project
// and each piece of build logic. It is Groovy, which Gradle takes whatever language the build is written in.

export const TASK = 'jardiveClassPaths';
/** Beside the script: `"all"`, or a list of the `group:artifact:version`s whose sources are to be fetched. */
export const SOURCES_REQUEST = 'sources.json';
export const REPORT_SUFFIX = '.report';

export type Report =
  | { readonly type: 'build'; readonly folder: string; readonly gradleHome: string }
  /** A project that Gradle compiled in order to configure the build, such as one with convention plugins. */
  | { readonly type: 'logic'; readonly sources: readonly string[] }
  | ({ readonly type: 'project' } & ReportedProject<ReportedPath>);

export interface ReportedProject<Path> {
  readonly name: string;
  /** `:core`, or `:library:core` in an included build. */
  readonly path: string;
  readonly folder: string;
  readonly buildFile: string;
  readonly buildFolder: string;
  readonly release: number | null;
  /** Of Android or Kotlin Multiplatform: `debug`, `jvm`. */
  readonly variant: string | null;
  readonly isAndroid: boolean;
  /** Those that the class paths are about are named `main` and `test`. */
  readonly sourceSets: readonly SourceSet[];
  /** The output folders that each of its jars is made of. */
  readonly jars: Readonly<Record<string, readonly string[]>>;
  /** The folders of its `fileTree` dependencies. */
  readonly libraryFolders: readonly string[];
  /** None for a project that has no class path, such as a platform. */
  readonly paths: Readonly<Partial<Record<PathName, Path>>>;
}

export type PathName = 'compile' | 'runtime' | 'testCompile' | 'testRuntime';

export interface SourceSet {
  readonly name: string;
  readonly sources: readonly string[];
  readonly outputs: readonly string[];
}

export interface ReportedPath {
  readonly files: readonly ReportedFile[];
  /** The project itself comes first. */
  readonly components: readonly Component[];
  /** Something failed that is no single library's fault. */
  readonly hasFailed: boolean;
}

/** An Android project offers no one file, so there it is only the component. A local file has no component. */
export interface ReportedFile {
  readonly path?: string;
  readonly component?: string;
}

export interface Component {
  readonly id: string;
  readonly group: string;
  readonly artifact: string;
  readonly version: string;
  /** The path of a project. */
  readonly project: string | null;
  /** Whether its version won for being the highest, as opposed to being demanded by a rule or a constraint. */
  readonly isNewest: boolean;
  /** Its descriptor was found, and its file was not. */
  readonly lacksFile: boolean;
  readonly requests: readonly Request[];
}

/** Gradle's own words on a failure are not reported, since they may quote a repository's credentials. */
export interface Request {
  readonly group: string;
  readonly artifact: string;
  readonly version: string;
  /** The component that it led to. */
  readonly selected?: string;
  readonly failure?: 'absent' | 'other';
}

export const INIT_SCRIPT = String.raw`
import groovy.json.JsonOutput
import groovy.json.JsonSlurper
import org.gradle.api.artifacts.component.*
import org.gradle.api.artifacts.result.*
import org.gradle.api.tasks.bundling.Jar as JarTask

def folder = initscript.sourceFile.parentFile
def wantedSources = new JsonSlurper().parse(new File(folder, '${SOURCES_REQUEST}'), 'UTF-8')
def report = { new File(folder, UUID.randomUUID().toString() + '${REPORT_SUFFIX}').setText(JsonOutput.toJson(it), 'UTF-8') }
def orNull = { work -> try { work() } catch (Exception ignored) { null } }
def pathsOf = { files -> files.findAll().collect { it.absolutePath }.unique() }

// Each included build runs this script anew, so what they share is kept on the outermost.
def top = gradle
while (top.parent) top = top.parent
if (top.is(gradle)) top.ext.jardiveSeen = java.util.concurrent.ConcurrentHashMap.newKeySet()
def isFirst = { key -> top.ext.jardiveSeen.add(key) }

def explain = { Throwable failure ->
  def lines = []
  for (def cause = failure; cause && lines.size() < 8; cause = cause.cause) lines << cause.message
  def text = lines.findAll().unique().join('\n  > ')
  if (isFirst(['said', lines.find()?.readLines()?.find()])) logger.error(text)
  text
}

def requestOf = { dependency ->
  def asked = dependency.requested
  def request = asked instanceof ModuleComponentSelector
    ? [group: asked.group, artifact: asked.module, version: asked.version]
    : [group: '', artifact: asked.displayName, version: '']
  if (dependency instanceof ResolvedDependencyResult) return request + [selected: dependency.selected.id.displayName]
  request + [failure: explain(dependency.failure) =~ /Could not find|No cached/ ? 'absent' : 'other']
}

def fetchSources = { project, ids ->
  def wanted = ids.findAll {
    it instanceof ModuleComponentIdentifier &&
      (wantedSources == 'all' || [it.group, it.module, it.version].join(':') in wantedSources) && isFirst(['sources', it])
  }
  if (!wanted) return
  def query = project.dependencies.createArtifactResolutionQuery().forComponents(wanted)
  query.withArtifacts(JvmLibrary, SourcesArtifact).execute().components.each { found ->
    def results = found instanceof ComponentArtifactsResult ? found.getArtifacts(SourcesArtifact) : [found]
    results.findAll { it.hasProperty('failure') }.each { explain(it.failure) }
    logger.lifecycle((results.any { it instanceof ResolvedArtifactResult } ? 'Sources of ' : 'No sources of ') + found.id)
  }
}

// A build may add to a task's class path past the configuration, so what the task gets comes first.
def describePath = { project, String name, Closure ofTask ->
  def configuration = project.configurations.findByName(name)
  if (!configuration?.canBeResolved) return null
  try {
    def graph = configuration.incoming.resolutionResult
    def all = ([graph.root] + graph.allComponents).unique { it.id.displayName }
    def android = all.findAll {
      it.id instanceof ProjectComponentIdentifier &&
        it.variants.any { it.attributes.keySet().any { it.name.startsWith('com.android.build') } }
    }*.id
    def view = configuration.incoming.artifactView { it.lenient(true).componentFilter { !(it in android) } }.artifacts
    def owners = view.artifacts.collectEntries { [it.file, it.id.componentIdentifier.displayName] }
    def unfetched = view.failures.findAll { !(it.class.simpleName ==~ /ModuleVersion\w+Exception/) }.collect(explain)
    def components = all.collect { component ->
      def (id, reason) = [component.id, component.selectionReason]
      def named = id instanceof ModuleComponentIdentifier ? [group: id.group, name: id.module, version: id.version] : component.moduleVersion
      [id: id.displayName, group: named.group, artifact: named.name, version: named.version,
       project: id instanceof ProjectComponentIdentifier ? id.displayName.replaceAll(/^.*?project |'/, '') : null,
       isNewest: reason.conflictResolution && !reason.forced && !reason.selectedByRule,
       lacksFile: unfetched.any { it.contains('(' + id.displayName + ')') },
       requests: component.dependencies.findAll { !it.constraint || it instanceof UnresolvedDependencyResult }.collect(requestOf)]
    }
    def hasFailed = unfetched.any { text -> !all.any { text.contains('(' + it.id.displayName + ')') } }
    def files = owners.keySet()
    if (!view.failures && !components.any { it.requests.any { it.failure } }) {
      try { files = ofTask()?.files ?: files } catch (Exception failure) { explain(failure); hasFailed = true }
    }
    fetchSources(project, all*.id)
    [components: components, hasFailed: hasFailed,
     files: (android - graph.root.id).collect { [component: it.displayName] } +
       files.collect { owners[it] ? [path: it.absolutePath, component: owners[it]] : [path: it.absolutePath] }]
  } catch (Exception failure) {
    explain(failure)
    [components: [], files: [], hasFailed: true]
  }
}

def foldersOf = { output -> pathsOf(output.classesDirs.files.toList() + output.resourcesDir + output.dirs.files) }

def partsOf
partsOf = { part ->
  if (part instanceof CopySpec) return partsOf(part.sourcePaths) + partsOf(part.children)
  if (part instanceof Closure || part instanceof Provider) return partsOf(part instanceof Closure ? part() : part.orNull)
  part instanceof Collection || part instanceof Object[] ? part.collectMany { partsOf(it) } : [part]
}

def describeJava = { project, sets ->
  def (main, test) = [sets.main, sets.findByName('test')]
  def task = { project.tasks.findByName(it) }
  def paths = [compile: [main.compileClasspathConfigurationName, { task(main.compileJavaTaskName).classpath }],
               runtime: [main.runtimeClasspathConfigurationName, { main.runtimeClasspath }]]
  if (test) paths += [testCompile: [test.compileClasspathConfigurationName, { task(test.compileJavaTaskName).classpath }],
                      testRuntime: [test.runtimeClasspathConfigurationName, { task('test')?.classpath ?: test.runtimeClasspath }]]
  def jars = [:]
  project.tasks.withType(JarTask).toList().each { jar ->
    def (path, parts) = orNull { [jar.archiveFile.get().asFile.absolutePath, partsOf(jar.mainSpec)] } ?: [null, []]
    def outputs = parts.findAll { it instanceof SourceSetOutput }
    def addsClasses = { part ->
      def others = project.files(part).files.findAll { file -> !outputs.any { file.absolutePath in foldersOf(it) } }
      others.any { it.path.replace(File.separator, '/').contains('/classes/') } ||
        !project.files(others).asFileTree.matching { it.include('**/*.class') }.empty
    }
    // A plugin's own type of jar, such as a shadow jar, and one that unpacks others or takes in other classes have more
    // than the folders.
    def isPlain = jar.class.superclass == JarTask && !parts.any { it instanceof FileTree && it.toString().startsWith('ZIP ') } &&
      outputs && !parts.any { part -> !(part instanceof SourceSetOutput || part instanceof Configuration) && orNull { addsClasses(part) } }
    if (path && (jar.enabled || outputs)) jars[path] = isPlain && !jars.containsKey(path) ? outputs.collectMany(foldersOf).unique() : null
  }
  [compilers: [task(main.compileJavaTaskName)], paths: paths, jars: jars.findAll { it.value }, sourceSets: sets.collect {
    [name: it.name, sources: pathsOf(it.allSource.srcDirs - it.resources.srcDirs + it.java.srcDirs), outputs: foldersOf(it.output)]
  }]
}

// The plugins of Android and Kotlin Multiplatform change their API often, and the names of what they add hardly ever.
def describeVariant = { project ->
  def variants = project.configurations.names.findAll { it ==~ /.+(?<!Test|TestFixtures)RuntimeClasspath/ }
    .collect { it - ~/RuntimeClasspath$/ }.findAll { name ->
      def attributes = project.configurations.findByName(name + 'CompileClasspath')?.attributes
      def platform = attributes?.keySet()?.find { it.name == 'org.jetbrains.kotlin.platform.type' }
      attributes != null && !(name ==~ /test(Fixtures)?/) && (!platform || attributes.getAttribute(platform).toString() in ['jvm', 'androidJvm'])
    }
  def variant = [/jvm/, /desktop/, /debug/, /.+Debug/, /.+/].findResult { form -> variants.find { it ==~ form } }
  if (!variant) return null
  def test = ['UnitTest', 'HostTest', 'Test'].collect { variant + it }.find { project.configurations.findByName(it + 'RuntimeClasspath') }
  def tasks = { names -> names.collect { project.tasks.findByName(it) }.findAll() }
  def compilersOf = { name, inKotlin ->
    def it = name.capitalize()
    tasks([inKotlin + variant.capitalize(), 'compile' + it + 'Kotlin', 'compile' + it + 'KotlinAndroid',
           'compile' + it + 'JavaWithJavac', 'compile' + it + 'Main', 'compile' + it + 'MainJava', 'compile' + it + 'Java'])
  }
  def sets = [[name: 'main', id: variant, compilers: compilersOf(variant, 'compileKotlin')]]
  if (test) sets << [name: 'test', id: test, compilers: compilersOf(test, 'compileTestKotlin')]
  def sourceSets = sets.collect { set ->
    def suffix = set.name.capitalize()
    def outputs = set.compilers.collect { task -> orNull { task.destinationDirectory.get().asFile } } +
      tasks([set.id + 'ProcessResources'])*.destinationDir
    [name: set.name, outputs: pathsOf(outputs),
     sources: pathsOf([set.name, 'common' + suffix, variant + suffix, 'android' + suffix].collect { project.file('src/' + it) })]
  }
  def none = { null }
  def paths = [compile: [variant + 'CompileClasspath', none], runtime: [variant + 'RuntimeClasspath', none]]
  if (test) paths += [testCompile: [test + 'CompileClasspath', none], testRuntime: [test + 'RuntimeClasspath', none]]
  [variant: variant, compilers: sets[0].compilers, paths: paths, sourceSets: sourceSets,
   jars: tasks([variant + 'Jar']).collectEntries { [it.archiveFile.get().asFile.absolutePath, sourceSets[0].outputs] }]
}

def releaseOf = { task ->
  def flag = orNull { task.options.compilerArgs*.toString().dropWhile { it != '--release' }[1] }
  def target = orNull { task.options.release.orNull } ?: flag ?: orNull { task.compilerOptions.jvmTarget.get().target } ?:
    orNull { task.kotlinOptions.jvmTarget } ?: orNull { task.targetCompatibility }
  orNull { JavaVersion.toVersion(target).majorVersion as int }
}

def logic = Collections.synchronizedSet(new HashSet())
def describe = { project ->
  def sets = project.extensions.findByType(SourceSetContainer)
  def isAndroid = project.extensions.findByName('android') != null
  def hasVariants = isAndroid || project.pluginManager.hasPlugin('org.jetbrains.kotlin.multiplatform') || !sets?.findByName('main')
  def found = (hasVariants ? describeVariant(project) : describeJava(project, sets)) ?: [:]
  def wanted = project in logic ? [:] : found.paths ?: [:]
  def paths = wanted.collectEntries { key, how -> [key, describePath(project, how[0], how[1])] }.findAll { it.value }
  if (isAndroid && !paths) {
    logger.error('No variant of ' + project.path + ' has a class path.')
    paths = ['compile', 'runtime'].collectEntries { [it, [components: [], files: [], hasFailed: true]] }
  }
  def platform = isAndroid ? pathsOf(orNull { project.android.bootClasspath } ?: []) : []
  paths.values().each { it.files += platform.collect { [path: it] } }
  def trees = wanted.values().findResults { project.configurations.findByName(it[0]) }
    .collectMany { it.allDependencies.withType(FileCollectionDependency)*.files }
  report([type: 'project', name: project.name, path: project.identityPath.toString(), folder: project.projectDir.absolutePath,
          buildFile: project.buildFile.absolutePath, buildFolder: project.layout.buildDirectory.get().asFile.absolutePath,
          release: (found.compilers ?: []).collect(releaseOf).max(), variant: found.variant, isAndroid: isAndroid,
          sourceSets: found.sourceSets ?: [], jars: found.jars ?: [:], paths: paths,
          libraryFolders: pathsOf(trees.findAll { it instanceof ConfigurableFileTree }*.dir)])
}

gradle.settingsEvaluated { settings ->
  report([type: 'build', folder: settings.settingsDir.absolutePath, gradleHome: gradle.gradleUserHomeDir.absolutePath])
}

// Our task needs no other, so a jar that another build makes is for the build's own plugins.
gradle.taskGraph.whenReady { graph ->
  graph.allTasks.findAll { gradle.parent && it instanceof JarTask }*.project.unique().each { project ->
    def main = project.extensions.findByType(SourceSetContainer)?.findByName('main')
    if (main && logic.add(project)) report([type: 'logic', sources: pathsOf(main.allSource.srcDirs)])
  }
}

// Gradle lets only a project's own task resolve its configurations. Builds may include each other in a circle.
gradle.allprojects { project ->
  def included = { gradle.includedBuilds.findAll { it.projectDir != top.rootProject.projectDir && isFirst(['build', it.projectDir]) } }.memoize()
  project.tasks.register('${TASK}') { task ->
    task.dependsOn { project.childProjects.values().collect { it.path + ':${TASK}' } }
    if (!project.parent) task.dependsOn { included()*.task(':${TASK}') }
    task.doLast { describe(project) }
  }
}
`;
