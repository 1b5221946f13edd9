import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs CMake for Maven, on any system and with no shell. Where the tools are missing it says so in
 * one line and succeeds, unless the property unsaddle.requireNative is true.
 *
 * <p>Arguments: library or test, this folder, the build folder, the classes folder, the platform.
 * JavaCPP's jar must be on the class path.
 */
final class Build {
  private static final String JOBS = String.valueOf(Runtime.getRuntime().availableProcessors());

  private final String source;
  private final Path build;
  private final Path classes;
  private final String platform;
  private final Path log;

  private Build(String[] arguments) {
    source = Path.of(arguments[1]).normalize().toString();
    build = Path.of(arguments[2]);
    classes = Path.of(arguments[3]);
    platform = arguments[4];
    log = build.resolveSibling("native.log");
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Build build = new Build(arguments);
    boolean passed = arguments[0].equals("test") ? build.test() : build.library();
    System.exit(passed ? 0 : 1);
  }

  private boolean library() throws IOException, InterruptedException {
    Files.createDirectories(log.getParent());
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

  private boolean test() throws IOException, InterruptedException {
    if (!Files.isDirectory(build)) {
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

  private boolean configure() throws IOException, InterruptedException {
    return run(
        "cmake",
        "-S",
        source,
        "-B",
        build.toString(),
        "-DUNSADDLE_JAVACPP_JAR:FILEPATH=" + javacppJar(),
        "-DUNSADDLE_JAVA_HOME:PATH=" + System.getProperty("java.home"),
        "-DUNSADDLE_RESOURCES:PATH=" + classes,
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

  /** An earlier build's library goes too, as it may no longer match its bindings. */
  private boolean leaveOut(String cause) throws IOException {
    delete(build);
    delete(classes.resolve("org/unsaddle/linalg/internal/jni").resolve(platform));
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

  private static String javacppJar() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> new File(entry).getName().matches("javacpp-[0-9.]+jar"))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("JavaCPP is not on the class path."));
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
