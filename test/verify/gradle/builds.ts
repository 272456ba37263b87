// Generates Gradle builds. Their own plugin notes what Gradle gives to the compiler, the tests and a real JVM.
import type { Random } from '../../fuzz/random';
import { zipOf } from '../../support/zip';

export type Language = 'groovy' | 'kotlin';
type Files = Record<string, unknown>;

const WITNESS = `package witness;
import java.nio.file.*;
import org.gradle.api.*;
import org.gradle.api.tasks.*;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.api.tasks.testing.Test;

public class Witness implements Plugin<Project> {
  public void apply(Project project) {
    String stem = System.getenv("WITNESS") + "/" + project.getName();
    project.getTasks().withType(JavaCompile.class).configureEach(task -> task.doFirst(new Note(stem)));
    project.getTasks().withType(Test.class).configureEach(task -> task.doFirst(new Note(stem)));
    project.getTasks().register("show", JavaExec.class, task -> {
      task.setClasspath(project.getExtensions().getByType(SourceSetContainer.class).getByName("main").getRuntimeClasspath());
      task.getMainClass().set(project.getName() + ".Main");
      task.args(stem + ".show");
    });
  }

  static class Note implements Action<Task> {
    final String stem;
    Note(String stem) { this.stem = stem; }
    public void execute(Task task) {
      String path = (task instanceof Test ? ((Test) task).getClasspath() : ((JavaCompile) task).getClasspath()).getAsPath();
      try { Files.writeString(Path.of(stem + "." + task.getName()), path); } catch (Exception error) { throw new RuntimeException(error); }
      if (task instanceof Test) throw new StopExecutionException();
    }
  }
}`;

const CONFIGURATIONS = ['api', 'implementation', 'compileOnly', 'runtimeOnly', 'testImplementation', 'testRuntimeOnly'];

/** Where the source of the build's own plugin is. */
export function pluginSource(language: Language): string {
  return `${language === 'groovy' ? 'buildSrc' : 'logic'}/src/main/java/witness/Witness.java`;
}

/** The modules are `m0`, `m1` and so on. The first few each have something special. */
export function generatedBuild(
  language: Language,
  modules: number,
  libraries: readonly string[],
  repository: string,
  { below, pick }: Random,
): Files {
  // Most of what follows is valid in both languages.
  const [suffix, is] =
    language === 'groovy'
      ? ['.gradle', (groovy: string) => groovy]
      : ['.gradle.kts', (_: string, kotlin: string) => kotlin];
  const names = Array.from({ length: modules }, (_, at) => `m${at}`);
  const logic = pluginSource(language).split('/')[0];
  const special = [
    'dependencies { api(libs.chosen); api(platform(project(":bom"))) }',
    'dependencies { implementation("example.outside:tools:1"); implementation(files("one.jar")); implementation(fileTree("libs")) }',
    'layout.buildDirectory.set(file("made"))\ndependencies { testImplementation(testFixtures(project(":m0"))); runtimeOnly("example.made:gfx:1:linux"); api("example.made:gfx:1") }',
    `${is('def', 'val')} extra1 = configurations.create("provided")
     dependencies { add("provided", "${pick(libraries)}") }
     ${is('sourceSets.main.compileClasspath += extra1', 'sourceSets.main { compileClasspath += extra1 }')}
     configurations.all { resolutionStrategy.force("${pick(libraries)}") }`,
  ];
  const files: Files = {
    [`settings${suffix}`]: `${is('', 'pluginManagement { includeBuild("logic") }')}
      dependencyResolutionManagement { repositories { maven { url = uri("made") }; maven { url = uri(${JSON.stringify(repository)}) } } }
      include("bom", ${names.map((it) => `"${it}"`).join(', ')})
      project(":m1").projectDir = file("elsewhere/m 1")
      includeBuild("outside")`,
    'gradle.properties':
      'org.gradle.configuration-cache=true\norg.gradle.unsafe.configuration-cache=true\norg.gradle.parallel=true\n',
    'gradle/libs.versions.toml': `[libraries]\nchosen = "${pick(libraries)}"\n`,
    [`${logic}/settings.gradle`]: '',
    [`${logic}/build.gradle`]: `plugins { id 'java-gradle-plugin' }
      gradlePlugin.plugins.create('witness') { id = 'witness'; implementationClass = 'witness.Witness' }`,
    [pluginSource(language)]: WITNESS,
    [`bom/build${suffix}`]: `plugins { id("java-platform") }\ndependencies { constraints { api("${pick(libraries)}") } }`,
    'outside/settings.gradle': "include 'tools'",
    'outside/tools/build.gradle': "plugins { id 'java' }\ngroup = 'example.outside'\ncompileJava.options.release = 8",
    'outside/tools/src/main/java/tools/Tool.java': 'package tools; public class Tool {}',
    'm0/src/testFixtures/java/m0/Fixture.java': 'package m0; public class Fixture {}',
    'elsewhere/m 1/one.jar': zipOf({ 'one.txt': '' }),
    'elsewhere/m 1/libs/two.jar': zipOf({ 'two.txt': '' }),
    ...published('gfx', 'jar', { 'gfx-1.jar': zipOf({ gfx: '' }), 'gfx-1-linux.jar': zipOf({ 'gfx.so': '' }) }),
  };
  for (const [at, name] of names.entries()) {
    const folder = at === 1 ? 'elsewhere/m 1' : name;
    const declared = [
      ...Array.from({ length: 6 }, () => `"${pick(libraries)}"`),
      ...names
        .slice(0, at)
        .filter(() => below(at) < 2)
        .map((sibling) => `project(":${sibling}")`),
    ];
    Object.assign(files, {
      [`${folder}/build${suffix}`]: `plugins { id("java-library"); id("witness")${at === 0 ? '; id("java-test-fixtures")' : ''} }
        ${at < modules - 1 ? 'java { targetCompatibility = JavaVersion.VERSION_1_8; sourceCompatibility = JavaVersion.VERSION_1_8 }' : is('compileJava.options.release = 11', 'tasks.compileJava { options.release.set(11) }')}
        tasks.${is('withType(JavaCompile)', 'withType<JavaCompile>()')}.configureEach { options.compilerArgs.add("-proc:none") }
        dependencies {\n${declared.map((it) => `${pick(CONFIGURATIONS)}(${it})`).join('\n')}\n}
        ${special[at] ?? ''}`,
      [`${folder}/src/main/java/${name}/Main.java`]: `package ${name}; import java.nio.file.*;
        public class Main { public static void main(String[] args) throws Exception {
          Files.write(Paths.get(args[0]), System.getProperty("java.class.path").getBytes("UTF-8")); } }`,
      [`${folder}/src/main/resources/resource-${name}.txt`]: '',
      [`${folder}/src/test/java/${name}/Trial.java`]: `package ${name}; class Trial {}`,
    });
  }
  return files;
}

function published(artifact: string, packaging: string, files: Files): Files {
  const pom = `<project><modelVersion>4.0.0</modelVersion><groupId>example.made</groupId><artifactId>${artifact}</artifactId>
    <version>1</version><packaging>${packaging}</packaging></project>`;
  const all = Object.entries({ ...files, [`${artifact}-1.pom`]: pom });
  return Object.fromEntries(all.map(([name, content]) => [`made/example/made/${artifact}/1/${name}`, content]));
}

/**
 * The configurations, attributes and tasks that the plugins of Android and Kotlin Multiplatform make, without those
 * plugins, and a module with libraries that cannot be had.
 */
export async function imitatedBuild(): Promise<Files> {
  const jar = await zipOf({ a: '' });
  return {
    'settings.gradle':
      "dependencyResolutionManagement { repositories { maven { url = uri('made') } } }\ninclude 'phone', 'widgets', 'shared', 'lacking'",
    'build.gradle': `
      def attribute = { name -> Attribute.of(name, String) }
      def variant = { project, name, key, value, libraries ->
        ['Compile', 'Runtime'].each { kind ->
          def path = project.configurations.create(name + kind + 'Classpath') { canBeConsumed = false; attributes.attribute(attribute(key), value) }
          libraries.each { project.dependencies.add(path.name, it) }
        }
      }
      def (type, platform) = ['com.android.build.api.attributes.BuildTypeAttr', 'org.jetbrains.kotlin.platform.type']
      def compiler = { project, name, folder -> project.tasks.register(name, JavaCompile) { destinationDirectory = project.file(folder); options.release = 8 } }
      [project(':phone'), project(':widgets')].each { module ->
        module.extensions.add('android', [bootClasspath: [file('android.jar')]])
        compiler(module, 'compileDebugJavaWithJavac', 'build/intermediates/javac/debug/classes')
      }
      project(':widgets').configurations.create('debugRuntimeElements') { canBeResolved = false; attributes.attribute(attribute(type), 'debug') }
      variant(project(':widgets'), 'debug', type, 'debug', [])
      variant(project(':phone'), 'release', type, 'release', ['example.made:other:1'])
      variant(project(':phone'), 'debug', type, 'debug', ['example.made:view:1', project(':widgets')])
      variant(project(':phone'), 'debugUnitTest', type, 'debug', ['example.made:view:1', project(':widgets'), 'example.made:trial:1'])
      variant(project(':shared'), 'js', platform, 'js', ['example.made:other:1'])
      variant(project(':shared'), 'server', platform, 'jvm', ['example.made:plain:1'])
      variant(project(':shared'), 'serverTest', platform, 'jvm', ['example.made:plain:1', 'example.made:trial:1'])
      compiler(project(':shared'), 'compileKotlinServer', 'build/classes/kotlin/server/main')`,
    'lacking/build.gradle': `plugins { id 'java' }
      dependencies { implementation 'example.made:absent:1', 'example.made:plain:1', 'example.made:plain:1:absent' }`,
    'android.jar': jar,
    'phone/build/intermediates/javac/debug/classes/A.class': '',
    'widgets/build/intermediates/javac/debug/classes/B.class': '',
    'shared/build/classes/kotlin/server/main/C.class': '',
    ...published('view', 'aar', { 'view-1.aar': zipOf({ 'libs/more.jar': jar, 'classes.jar': jar }) }),
    ...Object.assign({}, ...['other', 'plain', 'trial'].map((it) => published(it, 'jar', { [`${it}-1.jar`]: jar }))),
  };
}

/** By module: the last two parts of each address on its test class path, and its gaps. */
export const IMITATED: Record<string, string[]> = {
  phone: [
    'debug/classes',
    'debug/classes',
    '1/view-1.aar#classes.jar',
    'view-1.aar#libs/more.jar',
    '1/trial-1.jar',
    'app/android.jar',
  ],
  shared: ['server/main', '1/plain-1.jar', '1/trial-1.jar'],
  lacking: ['1/plain-1.jar', 'example.made:absent:1 is not downloaded', 'example.made:plain:1 is not downloaded'],
};
