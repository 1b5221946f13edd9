package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.unsaddle.cli.internal.Commands;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.testing.TestFiles;

/** A finished command. Among the arguments, a text is split at spaces and a path is kept whole. */
public record Cli(int status, String out, String err) {
  public static final Path CLASSES = TestFiles.sample("classes.libsvm");
  public static final Path IMAGES = TestFiles.sample("fashion-images-idx3-ubyte.gz");

  /** Runs a command in this process. */
  public static Cli run(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = Commands.run(words(arguments), new Terminal(out, err, false));
    return new Cli(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Prepares a command in a JVM of its own. */
  static ProcessBuilder process(List<String> jvmOptions, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(words(arguments)));
    return new ProcessBuilder(command);
  }

  /** Waits for a process that prints little. */
  static Cli finish(Process process) throws IOException, InterruptedException {
    try {
      assertTrue(process.waitFor(3, TimeUnit.MINUTES), "the command hangs");
      return new Cli(
          process.exitValue(),
          new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8),
          new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
    } finally {
      process.destroyForcibly();
    }
  }

  static void awaitFile(Process writer, Path file) throws InterruptedException {
    while (writer.isAlive() && !Files.exists(file)) {
      Thread.sleep(20);
    }
  }

  static String[] words(Object... arguments) {
    List<String> words = new ArrayList<>();
    for (Object argument : arguments) {
      if (argument instanceof Collection<?> several) {
        words.addAll(List.of(words(several.toArray())));
      } else if (argument instanceof String text) {
        words.addAll(List.of(text.split(" ")));
      } else {
        words.add(argument.toString());
      }
    }
    return words.toArray(String[]::new);
  }

  static JsonObject parse(String text) {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(text, JsonObject.class);
  }

  public Cli exits(int expected) {
    assertEquals(expected, status, out + err);
    return this;
  }

  /** Checks for exit status 2, no result, no stack trace, and each of {@code causes}. */
  public void refuses(String... causes) {
    exits(2);
    assertEquals("", out);
    assertFalse(err.contains("\tat ") || err.contains("Exception"), err);
    for (String cause : causes) {
      assertTrue(err.contains(cause), () -> "'" + cause + "' is not in: " + err);
    }
  }

  public JsonObject json() {
    return parse(out);
  }

  public double number(String key) {
    return json().get(key).getAsDouble();
  }

  public String text(String key) {
    return json().get(key).getAsString();
  }
}
