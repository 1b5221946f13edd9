package org.unsaddle.cli.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Opens a file in headless Chromium. A test that needs it is skipped where there is none. */
final class Browser {
  private static final String FLAGS =
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
          + " --disable-component-update --disable-sync --enable-logging=stderr --dump-dom";

  /** The page as the browser built it, what it wrote to the console, and the URLs it asked for. */
  record Visit(String dom, List<String> console, List<String> requests) {}

  private Browser() {}

  static Visit open(Path page, Path scratch) throws IOException, InterruptedException {
    Optional<Path> chromium =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(chromium.isPresent(), "chromium is not on the PATH");

    Path dom = scratch.resolve("dom.html");
    Path log = scratch.resolve("chromium.log");
    Path network = scratch.resolve("network.json");
    List<String> command = new ArrayList<>(List.of(chromium.get().toString()));
    command.addAll(List.of(FLAGS.split(" ")));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    // No name resolves, so that whatever the browser tries stays on this machine.
    command.add("--host-resolver-rules=MAP * ~NOTFOUND");
    command.add("--user-data-dir=" + scratch.resolve("profile"));
    command.add("--log-net-log=" + network);
    command.add(page.toUri().toString());
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertTrue(process.waitFor(2, TimeUnit.MINUTES), "Chromium does not end");
      assertEquals(0, process.exitValue(), Files.readString(log));
    } finally {
      process.destroyForcibly();
    }
    return new Visit(
        Files.readString(dom),
        Files.readAllLines(log).stream().filter(line -> line.contains(":CONSOLE")).toList(),
        requests(network));
  }

  /** The requests that a page made. The browser's own have no page as their initiator. */
  private static List<String> requests(Path network) throws IOException {
    List<String> urls = new ArrayList<>();
    JsonObject log = JsonParser.parseString(Files.readString(network)).getAsJsonObject();
    for (JsonElement event : log.getAsJsonArray("events")) {
      JsonObject details = event.getAsJsonObject().getAsJsonObject("params");
      if (details != null
          && details.has("url")
          && details.has("initiator")
          && List.of("null", "file://").contains(details.get("initiator").getAsString())) {
        urls.add(details.get("url").getAsString());
      }
    }
    return urls.stream().distinct().toList();
  }
}
