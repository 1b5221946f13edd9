package org.unsaddle.guest;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;

/** Our OpenBLAS in one process with the system's. */
class IsolationTest {
  private static final Path SYSTEM =
      Path.of("/usr/lib/x86_64-linux-gnu/openblas-pthread/libopenblas.so.0");

  @TempDir Path folder;
  private Jvm jvm;

  @BeforeEach
  void needsBothLibraries() throws Exception {
    Engines.assumeLoads(Backend.BLAS);
    assumeTrue(Files.exists(SYSTEM), "Debian's libopenblas0-pthread is not installed.");
    jvm = Jvm.installed().get(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"host-first", "host-second"})
  void netlibIsRightBeforeDuringAndAfterASolve(String order) throws Exception {
    String best = Engines.backends().get(0).label();
    String printed = jvm.run(folder, Jvm.classPath(), order, "-Dbackend=" + best);
    assertTrue(printed.endsWith("Both are right."), printed);
  }

  /** A preloaded library comes first in every search, and the loader can list what it binds. */
  @Test
  void noSymbolIsBoundToOrFromAnotherCopy() throws Exception {
    String log =
        jvm.after("export LD_DEBUG=bindings LD_PRELOAD=" + SYSTEM)
            .run(folder, Jvm.classPath(), "host-second");
    List<MatchResult> bindings =
        Pattern.compile("binding file (\\S+) \\[0] to (\\S+) \\[0]: normal symbol `(\\w+)")
            .matcher(log)
            .results()
            .toList();
    assertTrue(
        bindings.stream().anyMatch(found -> isOurs(found.group(1)) && isOurs(found.group(2))));
    for (MatchResult found : bindings) {
      boolean toRuntime = found.group(2).matches(".*/(ld-linux.*|lib(c|m|gcc_s|stdc..)[.]so.*)");
      assertTrue(toRuntime || isOurs(found.group(1)) == isOurs(found.group(2)), found.group());
    }
  }

  private static boolean isOurs(String file) {
    return file.matches(".*/unsaddle-\\w+/[^/]*");
  }
}
