package org.unsaddle.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a block of the manual into a script that fails unless every command does as it says. */
final class ShellExample {
  private static final Pattern EXPECTED_STATUS = Pattern.compile("(.*?)\\s+# exits (\\d+).*");

  private ShellExample() {}

  static String script(Page.Block block) throws IOException {
    Set<String> runByCi = linesOfCiSteps();
    return block.code().lines().map(line -> adapt(line, runByCi)).collect(Collectors.joining("\n"));
  }

  private static String adapt(String line, Set<String> runByCi) {
    String command = line.replaceFirst("\\s+#.*", "");
    // These would start this test again. A Maven command that no step runs as typed is run here.
    if (command.startsWith("mvn ") && runByCi.contains(command)) {
      return ":";
    }
    if (command.startsWith(".ci/")) {
      return "test -x " + command.split(" ")[0];
    }
    if (command.startsWith("java/bench/")) {
      return command.replaceFirst("\\S+", "$0 --dry-run");
    }
    Matcher expected = EXPECTED_STATUS.matcher(line);
    if (expected.matches()) {
      return expected.group(1) + " && status=0 || status=$?; test $status = " + expected.group(2);
    }
    return line;
  }

  private static Set<String> linesOfCiSteps() throws IOException {
    Set<String> lines = new HashSet<>();
    try (Stream<Path> steps = Files.list(Page.ROOT.resolve(".ci/steps"))) {
      for (Path step : steps.toList()) {
        Files.readAllLines(step).forEach(line -> lines.add(line.strip()));
      }
    }
    return lines;
  }
}
