package org.unsaddle.cli.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.internal.Version;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;

/** What a reader needs in order to make the same comparison again. */
final class Provenance {
  private Provenance() {}

  static Map<String, String> facts(
      List<String> arguments, Problem problem, List<Backend> backends, int threads) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Command",
        arguments.stream()
            .map(Provenance::quoted)
            .collect(Collectors.joining(" ", "unsaddle ", "")));
    facts.put(
        "Problem",
        String.format(
            Locale.ROOT,
            "%s; %,d rows, %,d unknowns",
            problem.description(),
            problem.rows(),
            problem.objective().dimension()));
    facts.put(
        "Machine", processor() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
    facts.put(
        "Software",
        "Unsaddle "
            + Version.current()
            + ", Java "
            + Runtime.version()
            + ", "
            + System.getProperty("os.name"));
    for (Backend backend : backends) {
      try (Engine engine = Engine.open(backend, threads)) {
        facts.put(
            "Back end " + backend.label(),
            "instruction set: " + engine.instructionSet() + "; threads: " + engine.threads());
      }
    }
    facts.put(
        "Timing",
        "One run each, from the same start and seed, after a warm-up of every solver that is not"
            + " counted. Seconds include the certificate and leave out reading the data.");
    return facts;
  }

  /** The word as a POSIX shell would need it. */
  private static String quoted(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static String processor() {
    String architecture = System.getProperty("os.arch");
    try {
      return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(architecture);
    } catch (IOException notLinux) {
      return architecture;
    }
  }
}
