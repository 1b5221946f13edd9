package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;

class ProgressLineTest {
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();

  @Test
  @Timeout(60)
  void itShowsEachPhaseAndIsErasedBeforeTheResult() throws IOException {
    Terminal terminal = new Terminal(screen, screen, true);
    terminal.progress().loading("data/big.csv").accept(0.25);
    await("reading big.csv  25%");

    Objective bowl =
        Objective.of(
            1,
            (x, gradient) -> {
              gradient[0] = 2 * x[0];
              return x[0] * x[0];
            });
    Options shown = terminal.progress().watch(Options.defaults(), "");
    Unsaddle.minimize(
        bowl,
        new double[] {3},
        shown.withListener(
            shown
                .listener()
                .orElseThrow()
                .andThen(progress -> await("solving  f 9.000000  |g| 6.0e+00  1.0 passes"))));

    terminal.print("done\n");
    assertTrue(screen.toString(StandardCharsets.UTF_8).endsWith("\r\033[Kdone\n"));
  }

  @Test
  void inAPipeTheSolverGetsNoListener() {
    Terminal terminal = new Terminal(OutputStream.nullOutputStream(), screen, false);
    assertSame(Options.defaults(), terminal.progress().watch(Options.defaults(), ""));
  }

  private void await(String text) {
    while (!screen.toString(StandardCharsets.UTF_8).contains(text) && !Thread.interrupted()) {
      LockSupport.parkNanos(10_000_000);
    }
  }
}
