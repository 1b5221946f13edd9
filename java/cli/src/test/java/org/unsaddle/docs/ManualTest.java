package org.unsaddle.docs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each page's {@code sh}, {@code java} and {@code python} blocks, in order. */
class ManualTest {
  private static final int PATIENCE_MINUTES = 10;

  @TempDir Path temporary;

  @ParameterizedTest(name = "{0}")
  @MethodSource("org.unsaddle.docs.Page#all")
  void linksLeadSomewhere(Page page) {
    assertEquals(List.of(), page.links().stream().filter(Files::notExists).toList(), "" + page);
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0}")
  @MethodSource("org.unsaddle.docs.Page#all")
  void examplesRun(Page page) throws Exception {
    Path checkout = mirrorCheckout();
    for (Page.Block block : page.blocks()) {
      List<String> command =
          switch (block.language()) {
            case "sh" -> List.of("bash", "-euo", "pipefail", "-c", ShellExample.script(block));
            case "java" -> javaCommand(block);
            case "python" -> List.of("python3", "-c", block.code());
            case "text", "xml", "json", "groovy", "csv" -> List.of();
            default -> throw new AssertionError(where(page, block) + ": unknown language");
          };
      if (!command.isEmpty()) {
        run(command, checkout, where(page, block));
      }
    }
  }

  private static String where(Page page, Page.Block block) {
    return page + ", line " + block.line();
  }

  /** Links to everything in the checkout but out/, so that the examples write elsewhere. */
  private Path mirrorCheckout() throws IOException {
    Path checkout = Files.createDirectory(temporary.resolve("checkout"));
    try (Stream<Path> entries = Files.list(Page.ROOT)) {
      for (Path entry : entries.filter(entry -> !entry.endsWith("out")).toList()) {
        Files.createSymbolicLink(checkout.resolve(entry.getFileName()), entry);
      }
    }
    return checkout;
  }

  private List<String> javaCommand(Page.Block block) throws IOException {
    Path source = Files.writeString(temporary.resolve("Example.java"), block.code());
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(java, "-cp", System.getProperty("java.class.path"), source.toString());
  }

  private void run(List<String> command, Path folder, String where) throws Exception {
    Path log = temporary.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      process.getOutputStream().close();
      assertTrue(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES), where + " does not end");
      assertEquals(0, process.exitValue(), where + " printed:\n" + Files.readString(log));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
