import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Makes a platform's native files for Maven, on any system and with no shell. Where the C++ tools
 * are missing it says so in one line and leaves the kernels out, unless the property
 * unsaddle.requireNative is true.
 *
 * <p>Arguments: library or verify, this folder, the core's target folder, the platform. The class
 * path has JavaCPP's jar, and the platform's jars of JavaCPP and its OpenBLAS preset.
 */
final class Build {
  private static final String JOBS = String.valueOf(Runtime.getRuntime().availableProcessors());
  private static final String PACKAGE = "org/unsaddle/linalg/internal/jni";

  /** Each library of the class Libraries, then its files in the order of loading. */
  private static final List<String> LIBRARIES =
      List.of(
          "MEMORY jnijavacpp",
          "OPENBLAS gcc_s 1quad 1fort 1blas jniopenblas",
          "KERNELS jniunsaddle");

  private static final String DEPENDENCY =
      """
          <dependency>
            <groupId>org.unsaddle</groupId>
            <artifactId>unsaddle-platform</artifactId>
            <version>%s</version>
            <classifier>%s</classifier>
            <scope>runtime</scope>
          </dependency>
      """;

  private final Path source;
  private final Path bindings;
  private final Path target;
  private final String platform;
  private final Path build;
  private final Path output;
  private final Path log;

  private Build(String[] arguments) {
    source = Path.of(arguments[1]).normalize();
    bindings = source.resolveSibling("java/core/src/main/java").resolve(PACKAGE);
    target = Path.of(arguments[2]);
    platform = arguments[3];
    build = target.resolve("native").resolve(platform);
    output = target.resolve("classes").resolve(PACKAGE).resolve(platform);
    log = target.resolve("native.log");
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Build build = new Build(arguments);
    boolean passed = arguments[0].equals("verify") ? build.verify() : build.library();
    System.exit(passed ? 0 : 1);
  }

  private boolean library() throws IOException, InterruptedException {
    Files.createDirectories(output);
    if (!isolateOpenBlas()) {
      return false;
    }
    if (!(Boolean.getBoolean("unsaddle.skipNative") ? deleteKernels() : kernels())) {
      return false;
    }
    writeIndex();
    return true;
  }

  private boolean isolateOpenBlas() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String[] command = {
      java,
      source.resolve("Isolate.java").toString(),
      bindings.resolve("BLAS.java").toString(),
      output.toString(),
      jar("javacpp-.*" + platform),
      jar("openblas-.*" + platform)
    };
    Path stamp = target.resolve("isolated-" + platform);
    String inputs = checksum(List.of(Path.of(command[1]), Path.of(command[2]))) + List.of(command);
    if (!files(output, "jniopenblas").isEmpty() && holds(stamp, inputs)) {
      return true;
    }
    Files.deleteIfExists(stamp);
    delete(output);
    Files.createDirectories(output);
    if (!run(command)) {
      printLog();
      return false;
    }
    Files.writeString(stamp, inputs);
    return true;
  }

  /** Writes what the class PlatformJar reads: the bindings' checksum, then a line for each file. */
  private void writeIndex() throws IOException {
    List<Path> declarations = new ArrayList<>(files(bindings, ".java"));
    declarations.addAll(files(source.resolve("src"), ".h"));
    StringBuilder index = new StringBuilder(checksum(declarations)).append('\n');
    update(output.resolveSibling("bindings.txt"), index.toString());
    for (String library : LIBRARIES) {
      List<String> words = List.of(library.split(" "));
      List<Path> files = new ArrayList<>();
      for (String part : words.subList(1, words.size())) {
        files.addAll(files(output, part));
      }
      String folder = " unsaddle-" + checksum(files) + " ";
      for (Path file : files) {
        index.append(words.get(0) + folder + file.getFileName() + " " + Files.size(file) + "\n");
      }
    }
    update(output.resolve("index.txt"), index.toString());
  }

  private boolean kernels() throws IOException, InterruptedException {
    if (!run("cmake", "--version")) {
      return leaveOut("there is no CMake");
    }
    // A folder configured for another path or other tools fails, and an empty one may not.
    if (!configure() && !(delete(build) && configure())) {
      return leaveOut("CMake finds no C++ tools that suit (see " + log + ")");
    }
    if (compile("jniunsaddle")) {
      return true;
    }
    System.err.println(
        "The C++ kernels do not compile. -Dunsaddle.skipNative=true leaves them out.");
    return false;
  }

  private boolean verify() throws IOException, InterruptedException {
    dependOnPlatformJars();
    boolean skipped =
        Boolean.getBoolean("unsaddle.skipNativeTests") || Boolean.getBoolean("skipTests");
    if (skipped || !Files.isDirectory(build)) {
      return true;
    }
    if (!compile("unsaddle_tests")) {
      return false;
    }
    boolean passed =
        run("cmake", "-E", "chdir", build.toString(), "ctest", "--output-on-failure", "-j", JOBS);
    printLog();
    return passed;
  }

  /**
   * Adds each platform that was built to the POM that is installed. The source POM cannot name jars
   * that are packed after it, and Gradle would not choose among them by profile.
   */
  private void dependOnPlatformJars() throws IOException {
    Path pom = target.resolve("published.pom");
    String text = Files.readString(pom);
    String version = text.replaceFirst("(?s).*?<version>(.*?)</version>.*", "$1");
    StringBuilder added = new StringBuilder();
    for (Path folder : files(output.getParent(), "-")) {
      if (holds(
          folder.resolve("index.txt"), Files.readString(output.resolveSibling("bindings.txt")))) {
        added.append(DEPENDENCY.formatted(version, folder.getFileName()));
      }
    }
    Files.writeString(pom, text.replace("  </dependencies>", added + "  </dependencies>"));
  }

  private boolean configure() throws IOException, InterruptedException {
    return run(
        "cmake",
        "-S",
        source.toString(),
        "-B",
        build.toString(),
        "-DUNSADDLE_JAVACPP_JAR:FILEPATH=" + jar("javacpp-[0-9.]+"),
        "-DUNSADDLE_JAVA_HOME:PATH=" + System.getProperty("java.home"),
        "-DUNSADDLE_OUTPUT:PATH=" + output,
        "-DUNSADDLE_PLATFORM=" + platform);
  }

  private boolean compile(String target) throws IOException, InterruptedException {
    boolean built =
        run("cmake", "--build", build.toString(), "--parallel", JOBS, "--target", target);
    if (!built) {
      printLog();
    }
    return built;
  }

  /** An earlier build's kernels may no longer match their bindings. */
  private boolean deleteKernels() throws IOException {
    for (Path file : files(output, "jniunsaddle")) {
      Files.delete(file);
    }
    return true;
  }

  private boolean leaveOut(String cause) throws IOException {
    delete(build);
    deleteKernels();
    System.err.println("The C++ kernels are left out, because " + cause + ".");
    return !Boolean.getBoolean("unsaddle.requireNative");
  }

  private boolean run(String... command) throws InterruptedException {
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      return builder.redirectOutput(log.toFile()).start().waitFor() == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }

  private void printLog() throws IOException {
    System.out.print(new String(Files.readAllBytes(log), Charset.defaultCharset()));
  }

  private static String jar(String name) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> new File(entry).getName().matches(name + "[.]jar"))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("The class path has no " + name + ".jar."));
  }

  private static List<Path> files(Path folder, String part) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> file.getFileName().toString().contains(part)).sorted().toList();
    }
  }

  private static String checksum(List<Path> files) throws IOException {
    CRC32 sum = new CRC32();
    for (Path file : files) {
      sum.update(Files.readAllBytes(file));
    }
    return Long.toHexString(sum.getValue());
  }

  private static boolean holds(Path file, String start) throws IOException {
    return Files.exists(file) && Files.readString(file).startsWith(start);
  }

  /** An untouched file spares Maven from packing its jar again. */
  private static void update(Path file, String text) throws IOException {
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Files.writeString(file, text);
    }
  }

  private static boolean delete(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return false;
    }
    List<Path> deepestFirst;
    try (Stream<Path> all = Files.walk(folder)) {
      deepestFirst = all.sorted(Comparator.reverseOrder()).toList();
    }
    for (Path path : deepestFirst) {
      Files.delete(path);
    }
    return true;
  }
}
