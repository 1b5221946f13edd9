package org.unsaddle.cli.internal.commands;

import com.google.gson.JsonObject;
import java.io.IOException;
import org.unsaddle.cli.internal.options.BackendOption;
import org.unsaddle.cli.internal.output.Json;
import org.unsaddle.cli.internal.terminal.Exit;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.internal.Version;
import org.unsaddle.linalg.internal.Engine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Says what would run on this machine. */
@Command(
    name = "info",
    header = "Show the back end, instruction set and threads, and why.",
    footer = {"", "Example:", "  unsaddle info --backend java"})
public final class InfoCommand extends Subcommand {
  @Mixin private BackendOption backend = new BackendOption();

  @Option(
      names = "--threads",
      order = 601,
      paramLabel = "N",
      description = "By default one for each core.")
  private int threads;

  @Option(names = "--json", order = 900, description = "Print one JSON object.")
  private boolean json;

  @Override
  protected int run(Terminal terminal) throws IOException {
    try (Engine engine = Engine.open(backend.backend(), threads)) {
      terminal.print(json ? Json.text(toJson(engine)) : summary(engine));
    }
    return Exit.DONE;
  }

  private static JsonObject toJson(Engine engine) {
    JsonObject info = new JsonObject();
    info.addProperty("version", Version.current());
    info.addProperty("backend", engine.backend().label());
    info.addProperty("instructionSet", engine.instructionSet());
    info.addProperty("threads", engine.threads());
    info.addProperty("reason", engine.reason());
    info.addProperty("java", System.getProperty("java.version"));
    info.addProperty("platform", platform());
    info.addProperty("maxHeapBytes", Runtime.getRuntime().maxMemory());
    return info;
  }

  private String summary(Engine engine) {
    return new TextTable("unsaddle " + Version.current())
        .row("back end", "%s", engine.backend().label())
        .row("why", "%s", engine.reason())
        .row("instruction set", "%s", engine.instructionSet())
        .row("threads", "%d (%s)", engine.threads(), threads == 0 ? "one a core" : "as asked")
        .row("Java", "%s on %s", System.getProperty("java.version"), platform())
        .row("heap", "up to %,d MB", Runtime.getRuntime().maxMemory() >> 20)
        .toString();
  }

  private static String platform() {
    return System.getProperty("os.name") + " " + System.getProperty("os.arch");
  }
}
