// Which classes of the JDK make the providers of its services. A call graph does not read the JDK's code.

/** By the start of a service's name. Most other services, such as the XML factories, load their providers themselves. */
const LOADERS: Readonly<Record<string, readonly string[]>> = {
  'java/lang/System$LoggerFinder': ['java/lang/System$Logger'],
  'java/net/': ['java/net/URL', 'java/net/URLConnection', 'java/net/InetAddress'],
  'java/nio/channels/': ['java/nio/channels/Selector', 'java/nio/channels/AsynchronousChannelGroup'],
  'java/nio/charset/': ['java/nio/charset/Charset'],
  'java/nio/file/spi/FileSystemProvider': ['java/nio/file/FileSystems'],
  'java/nio/file/spi/FileTypeDetector': ['java/nio/file/Files'],
  'java/security/Provider': ['java/security/Security'],
  'java/sql/Driver': ['java/sql/DriverManager'],
  'java/time/zone/': ['java/time/ZoneId'],
  'java/util/prefs/': ['java/util/prefs/Preferences'],
  'java/util/spi/ResourceBundle': ['java/util/ResourceBundle'],
  'javax/imageio/': ['javax/imageio/ImageIO', 'javax/imageio/spi/IIORegistry'],
  'javax/management/remote/JMXConnectorProvider': ['javax/management/remote/JMXConnectorFactory'],
  'javax/management/remote/JMXConnectorServerProvider': ['javax/management/remote/JMXConnectorServerFactory'],
  'javax/naming/': ['javax/naming/InitialContext', 'javax/naming/directory/InitialDirContext'],
  'javax/script/': ['javax/script/ScriptEngineManager'],
  'javax/security/auth/': ['javax/security/auth/login/LoginContext'],
  'javax/sound/midi/': ['javax/sound/midi/MidiSystem'],
  'javax/sound/sampled/': ['javax/sound/sampled/AudioSystem'],
  'javax/sql/rowset/': ['javax/sql/rowset/RowSetProvider'],
  'javax/tools/': ['javax/tools/ToolProvider'],
};

/** Among a graph's `providers`, the key of those that any use of this class makes. */
export function useOf(className: string): string {
  return `${className}.`;
}

/** The keys of a service of the JDK: a use of it, or of a class that loads it. */
export function triggersOf(service: string): string[] {
  const loaders = Object.entries(LOADERS).flatMap(([start, names]) => (service.startsWith(start) ? names : []));
  return [service, ...loaders].map(useOf);
}
