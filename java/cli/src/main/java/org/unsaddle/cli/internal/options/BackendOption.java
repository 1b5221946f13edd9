package org.unsaddle.cli.internal.options;

import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import picocli.CommandLine.Option;

/** The option that picks a back end. */
public final class BackendOption {
  @Option(
      names = "--backend",
      order = 600,
      paramLabel = "BACKEND",
      completionCandidates = Candidates.Backends.class,
      description = "${COMPLETION-CANDIDATES}. By default the first that loads.")
  private String name = "auto";

  public Backend backend() {
    return Backend.named(new Candidates.Backends().choose(name));
  }

  /** Waits for the back end to load, and tells of a fallback. Returns the number of threads. */
  public int await(int threads, Terminal terminal) {
    try (Engine engine = Engine.open(backend(), threads)) {
      if (engine.isFallback()) {
        terminal.note(engine.reason());
      }
      return engine.threads();
    }
  }
}
