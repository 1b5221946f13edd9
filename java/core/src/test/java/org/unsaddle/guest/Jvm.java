package org.unsaddle.guest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installed JDK, in which a {@link Host} can be started. */
record Jvm(Path home, int version, List<String> shell) {
  static final String INSTALLED = "org.unsaddle.guest.Jvm#installed";

  private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");

  private Jvm(Path home, int version) {
    this(home, version, List.of());
  }

  /** Returns this JDK, started from a shell that first runs these commands. */
  Jvm after(String commands) {
    return new Jvm(home, version, List.of("bash", "-ec", commands + "; exec \"$@\"", "bash"));
  }

  /** Returns this JDK under a ulimit, with options that make its own needs alike on any machine. */
  Jvm limited(String limit) {
    return after(
        "ulimit "
            + limit
            + "; export MALLOC_ARENA_MAX=1; set -- \"$1\" -Xmx256m -XX:+UseSerialGC"
            + " -XX:CompressedClassSpaceSize=64m -XX:ActiveProcessorCount=2 -Xss384k \"${@:2}\"");
  }

  /** The JDK that runs the tests, then the newest one beside it if that is newer. */
  static List<Jvm> installed() throws IOException {
    Jvm own = new Jvm(Path.of(System.getProperty("java.home")), Runtime.version().feature());
    Jvm newest = own;
    try (Stream<Path> siblings = Files.list(own.home.getParent())) {
      for (Path home : siblings.toList()) {
        Path release = home.resolve("release");
        if (Files.isRegularFile(release) && Files.isExecutable(home.resolve("bin/java"))) {
          Matcher matcher = VERSION.matcher(Files.readString(release, StandardCharsets.ISO_8859_1));
          if (matcher.find() && Integer.parseInt(matcher.group(1)) > newest.version) {
            newest = new Jvm(home, Integer.parseInt(matcher.group(1)));
          }
        }
      }
    }
    return newest == own ? List.of(own) : List.of(own, newest);
  }

  static List<String> classPath() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator));
  }

  /** Runs one of {@link Host}'s scenarios, and returns what it printed. */
  String run(Path folder, List<String> classPath, String scenario, String... options)
      throws IOException, InterruptedException {
    return start(folder, classPath, scenario, options).finish();
  }

  Child start(Path folder, List<String> classPath, String scenario, String... options)
      throws IOException {
    List<String> command = new ArrayList<>(shell);
    command.add(home.resolve("bin/java").toString());
    command.addAll(
        List.of("-ea", "-XX:TieredStopAtLevel=1", "-XX:ErrorFile=" + folder.resolve("crash.log")));
    if (!List.of(options).contains("--illegal-native-access=deny")) {
      command.add("--enable-native-access=ALL-UNNAMED");
    }
    command.addAll(List.of(options));
    command.addAll(
        List.of("-cp", String.join(File.pathSeparator, classPath), Host.class.getName(), scenario));
    Path output = Files.createTempFile(folder, "output", ".txt");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // The JVM would announce these, and the tests count lines.
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    return new Child(builder.redirectOutput(output.toFile()).start(), output);
  }

  record Child(Process process, Path output) {
    String finish() throws IOException, InterruptedException {
      boolean ended = process.waitFor(5, TimeUnit.MINUTES);
      process.destroyForcibly();
      String printed = Files.readString(output).replace("\r", "").strip();
      assertTrue(ended, printed);
      assertEquals(0, process.exitValue(), printed);
      return printed;
    }
  }

  @Override
  public String toString() {
    return "JDK " + version;
  }
}
